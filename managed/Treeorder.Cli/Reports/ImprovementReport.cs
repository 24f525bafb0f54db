using System.Text.Json.Nodes;
using Treeorder.Cli.Terminal;
using Treeorder.Metrics;
using Treeorder.Processes;
using Treeorder.Tuning;
using Treeorder.Workflows;

namespace Treeorder.Cli.Reports;

/// <summary>The final report of "improve": the two systems' scores, what they mean, and what to run next.</summary>
internal sealed record ImprovementReport(Improvement Result, string Output)
{
    public bool NeedsStoredTrees { get; init; }

    /// <summary>For a command that keeps the better system: a sentence that says which.</summary>
    public string? Kept { get; init; }

    // Longer output alone raises chrF, so the ratio of lengths stands beside it.
    private (string Header, Func<Evaluation, string> Cell)[] TestColumns
    {
        get
        {
            (string, Func<Evaluation, string>) bleu = ("test BLEU", scores => $"{scores.Bleu:F2}");
            (string, Func<Evaluation, string>) ribes = ("test RIBES", scores => $"{scores.Ribes:F2}");
            (string, Func<Evaluation, string>) chrf = ("test chrF", scores => $"{scores.Chrf:F2}");
            return Result.Test switch
            {
                null => [],
                { HasWords: false } => [chrf, ("length", scores => $"{scores.ChrfTotal.LengthRatio:F3}")],
                { References.Scoring.Tokenizer: BleuTokenizer.None } when Result.Metric == Metric.Bleu => [bleu, ribes],
                _ => [bleu, chrf, ribes, ("length", scores => $"{scores.LengthRatio:F3}")],
            };
        }
    }

    private string Page => InFolder(Recipe.Page);

    private string BaselineIni => InFolder($"{Recipe.BaselineTuning}/moses.ini");

    private string? ConfigForMoses => Result.HasIniForMoses ? InFolder(IniForMoses.FileName) : null;

    private string TranslateCommand =>
        $"treeorder translate --system {ShellWords.Join(Output)}{(NeedsStoredTrees ? " --parses text.conllu" : "")} < text";

    public string ToText()
    {
        TestComparison? test = Result.Test;
        string[] headers = ["system", $"tune {Result.Metric.Name()}", .. TestColumns.Select(column => column.Header)];
        string table = Print.ToTable(
            headers,
            [
                Cells("baseline", Result.Baseline, test?.Baseline),
                Cells("with features", Result.Features, test?.Features),
            ]
        );
        string search = $"With the features, the decoder searches with {Result.Search}.";
        string text = $"{table}\n\n{Judgement()}\n{search}\n\nTo translate new text:\n    {TranslateCommand}";
        if (ConfigForMoses is not null)
        {
            text += $"\nThe same system for treeorder-moses: {ConfigForMoses}";
        }
        return test is null ? text : $"{text}\nThe sentences that changed most: {Page}";
    }

    public JsonObject ToJson()
    {
        TestComparison? test = Result.Test;
        MetricComparison? gain = test?.Comparison.Of(Result.Metric);
        return new JsonObject
        {
            ["baseline"] = Scores(Result.Baseline, test?.Baseline, BaselineIni),
            ["features"] = Scores(Result.Features, test?.Features, InFolder(SystemRecord.IniName)),
            ["guideWidth"] = Result.Search.GuideWidth,
            ["metric"] = Result.Metric.Name().ToLowerInvariant(),
            ["gain"] = gain?.Difference.Value,
            ["p"] = gain?.P,
            ["verdict"] = Result.Verdict switch
            {
                ImprovementVerdict.Helped => "helped",
                ImprovementVerdict.Unproven => "unproven",
                _ => "did not help",
            },
            ["translate"] = TranslateCommand,
            ["configForMoses"] = ConfigForMoses,
            ["report"] = test is null ? null : Page,
        };
    }

    private static JsonObject Scores(TuningRecord tuning, TestedOutput? test, string config) =>
        new()
        {
            ["config"] = config,
            ["tuneBleu"] = tuning.Bleu,
            ["rounds"] = tuning.Rounds.Count,
            ["stopped"] = tuning.Stopped,
            ["bleu"] = test?.Scores.Bleu,
            ["tuneChrf"] = tuning.Chrf,
            ["chrf"] = test?.Scores.Chrf,
            ["lengthRatio"] = test?.Scores.LengthRatio,
            ["ribes"] = test?.Scores.Ribes,
        };

    private string[] Cells(string name, TuningRecord tuning, TestedOutput? test) =>
        [name, $"{tuning.Score:F2}", .. TestColumns.Select(column => column.Cell(test!.Scores))];

    private string InFolder(string name) => Path.Combine(Output, name);

    private string Judgement()
    {
        string fallback = Kept ?? $"The tuned baseline is {BaselineIni}.";
        if (Result.Test?.Comparison.Of(Result.Metric) is not { } gain)
        {
            return Result.Verdict == ImprovementVerdict.DidNotHelp
                ? $"The features did not help on the tuning set. {fallback}"
                : "A gain on the tuning set overstates that on new text. --test-source and --test-reference would measure it.";
        }
        string change = $"{gain.Difference.Value:+0.00;-0.00} {Result.Metric.Name()} on the test set (p = {gain.P:F3})";
        return Result.Verdict switch
        {
            ImprovementVerdict.Helped => $"The features helped: {change}. {Kept}".TrimEnd(),
            ImprovementVerdict.Unproven => $"The features gave {change}, which may be chance. {fallback}",
            _ => $"The features did not help: {change}. {fallback}",
        };
    }
}
