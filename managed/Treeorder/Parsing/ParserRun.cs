namespace Treeorder.Parsing;

/// <summary>Trees that a parser makes as the text is read. It runs for as long as the lines are enumerated.</summary>
internal sealed record ParserRun(Parser Parser) : ITreeSource
{
    /// <summary>The maximum number of processes to run. A short text gets fewer.</summary>
    public int Processes { get; init; } = 1;

    /// <summary>The file of the text as it was before tokenising, which the parser then reads in place of the tokens.</summary>
    public string? Raw { get; init; }

    /// <summary>Whether Treeorder's tokeniser made the tokens. If Raw is null, each line then carries its own raw text.</summary>
    public bool ReadsRaw { get; init; }

    /// <summary>How long the parser may be idle, while its answer or its end is awaited, before the user is warned.</summary>
    public TimeSpan WarnAfter { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The same limit for a parser that is working. Most models load in less time, even on a busy machine.</summary>
    public TimeSpan LongWork { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// How long the parser may take to answer before it has failed. Null waits for ever, as for a parser
    /// that answers only at the end.
    /// </summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>What the user can do if the parser does not work at all.</summary>
    public string? Remedy { get; init; }

    public IEnumerable<ParsedLine> Read(IEnumerable<SourceLine> lines) =>
        ParserPool.Parse(this, Raw is null ? lines : SourceLine.WithRaw(lines, Raw, isKnownInStep: ReadsRaw));

    public void Verify()
    {
        var line = new SourceLine("the trial sentence", 1, ["a", "test", "."]);
        try
        {
            _ = ParserPool.Parse(this with { Raw = null, ReadsRaw = false }, [line]).ToList();
        }
        catch (InputException error) when (Remedy is not null)
        {
            throw new InputException($"{error.Message}\n{Remedy}");
        }
    }
}
