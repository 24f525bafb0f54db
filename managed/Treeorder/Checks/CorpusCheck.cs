using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Lexical;
using Treeorder.Syntax;

namespace Treeorder.Checks;

/// <summary>The files of a corpus. Any may be absent.</summary>
internal sealed record CorpusFiles(
    string? Source,
    string? Parses,
    string? Target,
    string? Alignment,
    IReadOnlyList<string> References
);

/// <summary>Checks that a corpus' files are sound and in step, in one pass and in little memory.</summary>
internal sealed class CorpusCheck(Problems problems)
{
    // Without the target's lengths, one stray link in a large file would fit an exchange of the sides too.
    private const int FewestLinesPerStray = 100;

    private readonly AlignmentDoctor doctor = new();
    private long linesWithOutsideLinks;

    /// <summary>Returns the number of source sentences, if they could be read.</summary>
    public long? Run(CorpusFiles files)
    {
        using LineReader? source = Open(files.Source);
        using LineReader? parses = Open(files.Parses);
        using LineReader? target = Open(files.Target);
        using LineReader? alignment = Open(files.Alignment);
        if (files is { Source: null, Parses: not null, Alignment: { } links })
        {
            SourceFiles.WarnOfLinksWithoutText(links);
        }
        long count = CheckInStep(source, parses, target, alignment);
        long toleratedStrays = target is null ? count / FewestLinesPerStray : 0;
        if (linesWithOutsideLinks > toleratedStrays && doctor.Diagnosis is { } diagnosis)
        {
            problems.Error(alignment!.Name, 0, diagnosis);
        }
        Length? lead = (source ?? parses) is { } first ? new Length(first.Name, count) : Length.Of(target);
        Array.ForEach([source, target, alignment], reader => CheckLength(reader, lead));
        foreach (string path in files.References)
        {
            using LineReader? reference = Open(path);
            _ = LinesOf(reference).Count();
            CheckLength(reference, lead);
            lead ??= Length.Of(reference);
        }
        return lead?.Sentences;
    }

    private LineReader? Open(string? path) => path is null ? null : problems.Open(path);

    private IEnumerable<string?> LinesOf(LineReader? reader) => reader is null ? [] : problems.Lines(reader);

    private IEnumerable<string[]?> WordsOf(LineReader? reader) =>
        LinesOf(reader).Select(line => line is null ? null : Tokens.Split(line));

    private IEnumerable<string[]?> Sentences(LineReader? source, LineReader? parses) =>
        (source, parses) switch
        {
            (_, null) => WordsOf(source),
            (null, _) => TreeCheck.Read(parses, problems).Select(parse => parse?.Forms.ToArray()),
            _ => new TextWithTrees(source, parses, problems).Walk(),
        };

    /// <summary>Reads every file to its end, and returns the number of source sentences.</summary>
    private long CheckInStep(LineReader? source, LineReader? parses, LineReader? target, LineReader? alignment)
    {
        using IEnumerator<string[]?> sources = Sentences(source, parses).GetEnumerator();
        using IEnumerator<string[]?> targets = WordsOf(target).GetEnumerator();
        using IEnumerator<string?> links = LinesOf(alignment).GetEnumerator();
        long count = 0;
        while (true)
        {
            bool hasSource = sources.MoveNext();
            bool hasTarget = targets.MoveNext();
            bool hasLinks = links.MoveNext();
            if (!hasSource && !hasTarget && !hasLinks)
            {
                return count;
            }
            count += hasSource ? 1 : 0;
            string[]? sourceWords = hasSource ? sources.Current : null;
            string[]? targetWords = hasTarget ? targets.Current : null;
            CheckWords(source?.Name, count, sourceWords, targetWords);
            CheckWords(target?.Name, target?.Line ?? 0, targetWords, sourceWords);
            if (hasLinks && links.Current is { } line)
            {
                problems.Try(alignment!.Name, () =>
                    CheckLinks(Pharaoh.Parse(line, alignment), sourceWords, targetWords, alignment)
                );
            }
        }
    }

    private void CheckWords(string? file, long line, string[]? words, string[]? otherSide)
    {
        if (file is null || words is null)
        {
            return;
        }
        if (words.Length == 0 && otherSide is { Length: > 0 })
        {
            problems.Warning(file, line, "is blank, and the other language's line is not");
        }
        if (words.Length > Limits.Words)
        {
            problems.Error(file, line, Limits.TooManyWords(words.Length));
        }
        if (Array.Exists(words, word => word.Contains('|')))
        {
            const string bar = "holds '|', at which Moses splits a word into factors; write &#124; for a plain bar";
            problems.Warning(file, line, Cures.IsBitext(words) ? Cures.SplitBitext : bar);
        }
    }

    private void CheckLinks(Link[] links, string[]? source, string[]? target, LineReader alignment)
    {
        if (source is null || doctor.Observe(links, source.Length, target?.Length ?? int.MaxValue) is not { } outside)
        {
            return;
        }
        linesWithOutsideLinks++;
        int more = links.Count(link => link.Source >= source.Length || link.Target >= target?.Length) - 1;
        problems.Error(
            alignment.Name,
            alignment.Line,
            AlignmentDoctor.Outside(outside, source, target?.Length, hint: "")
                + (more == 0 ? "" : $" (and {more} more on this line)")
        );
    }

    private void CheckLength(LineReader? reader, Length? lead)
    {
        if (reader is null)
        {
            return;
        }
        problems.Count(reader.Name, reader.Line, "line");
        if (reader.Line == 0)
        {
            problems.Error(reader.Name, 0, "is empty");
        }
        else if (lead is (string name, long count) && reader.Line != count)
        {
            problems.Error(
                reader.Name,
                Math.Min(reader.Line, count + 1),
                $"has {reader.Line} lines, and {name} has {count} sentences"
            );
        }
    }

    /// <summary>The file whose number of sentences the others must have.</summary>
    private sealed record Length(string File, long Sentences)
    {
        public static Length? Of(LineReader? read) => read is null ? null : new Length(read.Name, read.Line);
    }
}
