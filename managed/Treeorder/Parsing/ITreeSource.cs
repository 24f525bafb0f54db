using Treeorder.Syntax;

namespace Treeorder.Parsing;

/// <summary>Where the lines of a text get their trees.</summary>
internal interface ITreeSource
{
    /// <summary>
    /// Every line, in order. A line comes as soon as it has its tree, without waiting for more input. A fault is thrown
    /// after the lines before it. The lines may be enumerated on another thread.
    /// </summary>
    IEnumerable<ParsedLine> Read(IEnumerable<SourceLine> lines);
}

/// <summary>Trees that a parser makes as the text is read. It runs for as long as the lines are enumerated.</summary>
internal sealed class ParserRun(Parser parser) : ITreeSource
{
    /// <summary>The most processes to run. A short text gets fewer.</summary>
    public int Processes { get; init; } = 1;

    /// <summary>The text as it was before tokenising, which the parser then reads in its place.</summary>
    public string? Raw { get; init; }

    public IEnumerable<ParsedLine> Read(IEnumerable<SourceLine> lines)
    {
        return ParserPool.Parse(
            parser,
            Raw is null ? lines : SourceLine.WithRaw(lines, Raw),
            Processes,
            Raw is not null
        );
    }
}

/// <summary>Trees from files, in any order. The files are read once, for any number of texts.</summary>
internal sealed class StoredTrees(IReadOnlyList<string> paths) : ITreeSource
{
    private ParseIndex Index => field ??= new ParseIndex(paths, keepsMisc: true);

    public IEnumerable<ParsedLine> Read(IEnumerable<SourceLine> lines)
    {
        foreach (SourceLine line in lines)
        {
            yield return new ParsedLine(line, line.Tokens.Length == 0 ? null : Find(line));
        }
        Notices.Tell(Index.TakeFittedCount());
    }

    private Parse Find(SourceLine line) =>
        Index.Find(line.Tokens, line.Number - 1)?.Parse ?? throw line.Error(Index.DescribeMiss(line.Tokens));
}
