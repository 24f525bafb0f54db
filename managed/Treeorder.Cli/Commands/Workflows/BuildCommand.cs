using System.CommandLine;
using Treeorder.Cli.Commands.Tuning;
using Treeorder.Cli.Reports;
using Treeorder.Cli.Terminal;
using Treeorder.Workflows;

namespace Treeorder.Cli.Commands.Workflows;

internal sealed class BuildCommand
{
    private readonly Command command = new(
        "build",
        "Go from two plain text files to a tuned translator. It needs no tokeniser, aligner or parser."
    );
    private readonly Option<string> source = Options.File(
        "--source",
        "The text to learn from, a sentence a line.",
        required: false
    );
    private readonly Option<string> target = Options.File(
        "--target",
        "Its translation, line by line.",
        required: false
    );
    private readonly Option<string> corpus = Options.File(
        "--corpus",
        "In place of --source and --target: one file with a source and a target column, such as TSV or CSV.",
        required: false
    );
    private readonly Option<string> output = Options.Folder(
        "--output",
        "The folder for the system, which 'treeorder translate' reads. A second run repeats only the steps whose inputs have changed."
    );
    private readonly ReferencedTextOptions tune = new(
        "tune",
        "Text to tune on; by default, lines held out of the corpus."
    );
    private readonly ReferencedTextOptions test = new(
        "test",
        "Text to score the systems on; by default, lines held out of the corpus."
    );
    private readonly Option<string[]> monolingual = TuningOptions.Files(
        "--monolingual",
        "More text in the target language, for the language model.",
        required: false
    );
    private readonly Option<string> subwords = Options.Choice(
        "--subwords",
        "Whether to split rare source words into subwords; auto lets the tuning set decide.",
        "auto",
        "never",
        "always"
    );
    private readonly Option<double> maxLengthRatio = Options.Number(
        "--max-length-ratio",
        "When tuning by chrF, the maximum ratio of the output's length to the reference's, in characters.",
        BuildJob.DefaultMaxLengthRatio,
        1,
        10
    );
    private readonly NewSystemOptions system = new();
    private readonly TreeOptions trees;
    private readonly FeatureOptions features = new();
    private readonly WorkOptions work = new();

    public BuildCommand()
    {
        Array.ForEach<Option>([source, target, corpus, output], command.Add);
        tune.AddTo(command);
        test.AddTo(command);
        command.Add(monolingual);
        trees = new TreeOptions(command);
        command.Add(subwords);
        command.Add(maxLengthRatio);
        system.AddTo(command);
        features.AddTo(command);
        work.AddTo(command, forRawText: true);
        command.SetAction(Run);
    }

    public Command Create() => command;

    private void Run(ParseResult parsed)
    {
        WorkSettings settings = work.Value(parsed) with { Features = features.Value(parsed) };
        var job = new BuildJob(CorpusFiles(parsed), parsed.GetRequiredValue(output))
        {
            Tune = tune.Value(parsed),
            Test = test.Value(parsed),
            Monolingual = TuningOptions.List(parsed, monolingual),
            Trees = trees.Value(parsed, settings.Decoder.Threads),
            MaxWords = trees.MaxWords(parsed),
            Metric = work.GivenMetric(parsed),
            Subwords = Enum.Parse<SubwordUse>(parsed.GetRequiredValue(subwords), ignoreCase: true),
            MaxLengthRatio = parsed.GetValue(maxLengthRatio),
            System = system.Value(parsed),
        };
        using var builder = new Builder(job, settings);
        var report = new BuildReport(builder.Run(), job);
        builder.Folder.Write(
            Recipe.Page,
            new ChangesPage(report.Built.Improvement.Test!, report.Built.Improvement.Metric).ToHtml()
        );
        builder.Folder.RemoveUnvisited();
        Print.Line(parsed.GetValue(work.Json) ? Print.ToJson(report.ToJson()) : report.ToText());
    }

    private string[] CorpusFiles(ParseResult parsed) =>
        (parsed.GetValue(source), parsed.GetValue(target), parsed.GetValue(corpus)) switch
        {
            ({ } from, { } to, null) => [from, to],
            (null, null, { } table) => [table],
            _ => throw new UsageException("Give either --source and --target, or --corpus"),
        };
}
