using System.Runtime.InteropServices;
using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Lexical;
using Treeorder.Syntax;

namespace Treeorder.Training;

/// <summary>Origins tell where each word of a preordered source stood before; they are empty unless they were loaded.</summary>
internal delegate void SentencePairAction(
    ReadOnlySpan<int> source,
    ReadOnlySpan<int> target,
    ReadOnlySpan<Link> links,
    ReadOnlySpan<int> origins
);

/// <summary>Aligned text, checked and spooled to disk as word numbers so that it can be read again.</summary>
internal sealed class Bitext(string temporaryFolder) : IDisposable
{
    // A record is the source's words, the target's, the origins and the links, and ends with the first three's counts.
    private const int Counts = 3;

    // Some aligners split at these, and Moses does not.
    private const string FalseBlanks = "\u00A0\u3000\f\v";

    private readonly RecordFile spool = new(temporaryFolder);

    public Vocabulary Source { get; } = new();
    public Vocabulary Target { get; } = new();
    public long Sentences { get; private set; }

    public void Load(string source, string target, string alignment, string? permutations)
    {
        using LineReader sources = new(source);
        using LineReader targets = new(target);
        using LineReader linkLines = new(alignment);
        using LineReader? orders = permutations is null ? null : new(permutations);
        LineReader[] readers = orders is null ? [sources, targets, linkLines] : [sources, targets, linkLines, orders];
        var doctor = new AlignmentDoctor();
        List<int> record = [];
        bool anyLink = false;
        while (ReadInStep(readers) is [{ } sourceLine, { } targetLine, { } linkLine, ..] lines)
        {
            record.Clear();
            int sourceWords = AddWords(record, sourceLine, Source, sources, Limits.Words);
            int targetWords = AddWords(record, targetLine, Target, targets, Limits.TargetWords);
            Link[] links = Pharaoh.Parse(linkLine, linkLines);
            if (doctor.Observe(links, sourceWords, targetWords) is { } outside)
            {
                string hint = (sourceLine + targetLine).AsSpan().ContainsAny(FalseBlanks)
                    ? "; the text holds a no-break or ideographic space or a form feed, which does not separate words"
                    : doctor.Hint;
                throw linkLines.Error(
                    $"link {outside} points past the {sourceWords} source or {targetWords} target words{hint}"
                );
            }
            int[] origins = orders is null ? [] : Permutations.Parse(lines[^1]!, sourceWords, orders);
            record.AddRange(origins);
            record.AddRange(MemoryMarshal.Cast<Link, int>(links));
            record.AddRange([sourceWords, targetWords, origins.Length]);
            spool.Add(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(record)));
            anyLink |= links.Length > 0;
            Sentences++;
        }
        if (!anyLink)
        {
            throw new InputException(linkLines.Name, "holds no links, so there is nothing to learn from");
        }
        Array.ForEach([NgramCounter.Start, NgramCounter.End, NgramCounter.Unknown], word => Target.Add(word));
        Source.Seal();
        Target.Seal();
    }

    public void ForEach(SentencePairAction action)
    {
        int[] source = new int[Limits.Words];
        int[] target = new int[Limits.TargetWords];
        IRecords records = spool.Read(0, spool.Length);
        while (records.MoveNext())
        {
            ReadOnlySpan<int> record = MemoryMarshal.Cast<byte, int>(records.Current);
            ReadOnlySpan<int> counts = record[^Counts..];
            int sourceWords = counts[0];
            int targetWords = counts[1];
            int origins = counts[2];
            for (int i = 0; i < sourceWords; i++)
            {
                source[i] = Source.Rank(record[i]);
            }
            for (int i = 0; i < targetWords; i++)
            {
                target[i] = Target.Rank(record[sourceWords + i]);
            }
            ReadOnlySpan<int> rest = record[(sourceWords + targetWords)..^Counts];
            action(
                source.AsSpan(0, sourceWords),
                target.AsSpan(0, targetWords),
                MemoryMarshal.Cast<int, Link>(rest[origins..]),
                rest[..origins]
            );
        }
    }

    public void Dispose() => spool.Dispose();

    // Blank lines at the end of some files are no sentences.
    private static string?[] ReadInStep(LineReader[] readers)
    {
        while (true)
        {
            string?[] lines = Array.ConvertAll(readers, reader => reader.ReadLine());
            int ended = Array.IndexOf(lines, null);
            int going = Array.FindIndex(lines, line => line is { Length: > 0 });
            if (ended >= 0 && going >= 0)
            {
                throw new InputException(
                    readers[ended].Name,
                    $"ends after {readers[ended].Line} lines, and {readers[going].Name} goes on"
                );
            }
            if (ended < 0 || Array.TrueForAll(lines, line => line is null))
            {
                return lines;
            }
        }
    }

    private static int AddWords(
        List<int> record,
        ReadOnlySpan<char> line,
        Vocabulary vocabulary,
        LineReader reader,
        int most
    )
    {
        int count = 0;
        foreach (Range range in line.SplitAny(Tokens.Separators))
        {
            ReadOnlySpan<char> word = line[range];
            if (word.IsEmpty)
            {
                continue;
            }
            if (word is Cures.BitextBars && reader.Line == 1)
            {
                throw reader.Error(Cures.SplitBitext);
            }
            if (word.Contains('|') || word is NgramCounter.Start or NgramCounter.End)
            {
                string escaped = Quote.Short(Tokens.Escape(word.ToString()));
                throw reader.Error(
                    $"the token '{Quote.Short(word)}' has a meaning in Moses' tables; escape it as '{escaped}'"
                );
            }
            if (count == most)
            {
                throw reader.Error($"the sentence has more than {most} words, which is the limit");
            }
            record.Add(vocabulary.Add(word));
            count++;
        }
        return count;
    }
}
