using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Lexical;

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
    private const int FewestLinesPerStray = 100;

    private readonly AlignmentDoctor doctor = new();
    private long linesWithOutsideLinks;

    /// <summary>Returns the number of source sentences, if they could be read.</summary>
    public long? Run(CorpusFiles files)
    {
        LineReader? Open(string? path) => path is null ? null : problems.Open(path);
        using LineReader? source = Open(files.Source),
            parses = Open(files.Parses),
            target = Open(files.Target),
            alignment = Open(files.Alignment);
        using IEnumerator<string[]?> sources = Sentences(source, parses).GetEnumerator();
        using IEnumerator<string?> targets = LinesOf(target).GetEnumerator(),
            links = LinesOf(alignment).GetEnumerator();
        long count = 0;
        while (true)
        {
            (bool hasSource, bool hasTarget, bool hasLinks) = (
                sources.MoveNext(),
                targets.MoveNext(),
                links.MoveNext()
            );
            if (!hasSource && !hasTarget && !hasLinks)
            {
                break;
            }
            count += hasSource ? 1 : 0;
            string[]? sourceWords = hasSource ? sources.Current : null,
                targetWords = hasTarget && targets.Current is { } text ? Tokens.Split(text) : null;
            CheckWords(source?.Name, count, sourceWords, targetWords);
            CheckWords(target?.Name, target?.Line ?? 0, targetWords, sourceWords);
            if (hasLinks && links.Current is { } line)
            {
                problems.Try(alignment!.Name, () =>
                    CheckLinks(Pharaoh.Parse(line, alignment), sourceWords, targetWords, alignment)
                );
            }
        }
        // Without the target's lengths, one stray link in a large file would fit an exchange too.
        if (
            linesWithOutsideLinks > (target is null ? count / FewestLinesPerStray : 0)
            && doctor.Hint is [_, _, .. string hint]
        )
        {
            problems.Error(alignment!.Name, 0, hint);
        }
        (string Name, long Count)? lead =
            (source ?? parses) is { } first ? (first.Name, count)
            : target is null ? null
            : (target.Name, target.Line);
        Array.ForEach([source, target, alignment], reader => CheckLength(reader, lead));
        foreach (string path in files.References)
        {
            using LineReader? reference = problems.Open(path);
            _ = LinesOf(reference).Count();
            CheckLength(reference, lead);
            lead ??= reference is null ? null : (reference.Name, reference.Line);
        }
        return lead?.Count;
    }

    private IEnumerable<string?> LinesOf(LineReader? reader) => reader is null ? [] : problems.Lines(reader);

    private IEnumerable<string[]?> Sentences(LineReader? source, LineReader? parses) =>
        parses is null ? LinesOf(source).Select(line => line is null ? null : Tokens.Split(line))
        : source is null ? TreeCheck.Read(parses, problems).Select(parse => parse?.Forms.ToArray())
        : new TextWithTrees(source, parses, problems).Walk();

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
            problems.Error(file, line, $"the sentence has {words.Length} words, and the limit is {Limits.Words}");
        }
        if (Array.Exists(words, word => word.Contains('|')))
        {
            problems.Warning(
                file,
                line,
                "holds '|', at which Moses splits a word into factors; write &#124; for a plain bar"
            );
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

    private void CheckLength(LineReader? reader, (string Name, long Count)? lead)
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
        else if (lead is ({ } name, long count) && reader.Line != count)
        {
            problems.Error(
                reader.Name,
                Math.Min(reader.Line, count + 1),
                $"has {reader.Line} lines, and {name} has {count} sentences"
            );
        }
    }
}
