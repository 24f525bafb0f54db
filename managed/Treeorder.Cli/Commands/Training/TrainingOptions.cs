using System.CommandLine;
using Treeorder.Corpus;
using Treeorder.Syntax;

namespace Treeorder.Cli.Commands.Training;

/// <summary>The options of every "train" command that learns from trees and links.</summary>
internal sealed class TrainingOptions
{
    private readonly ColumnOptions columns;

    public TrainingOptions(Command command)
    {
        foreach (Option option in new Option[] { Parses, Alignment, Source, Output, Seed, Threads })
        {
            command.Add(option);
        }
        columns = new ColumnOptions(command);
    }

    public Option<string> Parses { get; } = Options.Parses();
    public Option<string> Alignment { get; } = Options.Alignment();
    public Option<string> Source { get; } =
        Options.File("--source", "The source text, to check that the trees are in step with it.", required: false);
    public Option<string> Output { get; } = Options.File("--output", "The model to write.");
    public Option<int> Seed { get; } = Options.Seed();
    public Option<int> Threads { get; } = Options.Threads();

    public TreeColumns Columns(ParseResult parsed) => columns.Value(parsed);

    /// <summary>The corpus, and the columns that a model trained on it must record.</summary>
    public (IReadOnlyList<AlignedTree> Corpus, TreeColumns Columns) Load(ParseResult parsed)
    {
        var files = new SourceFiles(
            parsed.GetRequiredValue(Parses),
            parsed.GetValue(Source),
            parsed.GetRequiredValue(Alignment)
        );
        (List<CorpusSentence> corpus, TreeColumns settled) = files.Load(Columns(parsed));
        return (AlignedCorpus.Of(corpus), settled);
    }
}
