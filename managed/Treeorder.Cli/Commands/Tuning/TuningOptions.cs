using System.CommandLine;
using Treeorder.Files;
using Treeorder.Metrics;
using Treeorder.Tuning;

namespace Treeorder.Cli.Commands.Tuning;

/// <summary>The options that "optimize" and "tune" share.</summary>
internal sealed class TuningOptions
{
    private static readonly OptimizerSettings Defaults = new();

    private readonly Option<string> method = Options.Choice(
        "--method",
        "The optimiser; xbleu maximises the expected corpus score.",
        "xbleu",
        "pro",
        "mert",
        "mira"
    );
    private readonly Option<string> metric = Options.Choice(
        "--metric",
        "The metric to maximise. chrF is more stable where BLEU is low, and favours longer output.",
        "bleu",
        "chrf"
    );
    private readonly Option<string> tokenize = Tokenize();
    private readonly Option<int> restarts = Options.Number(
        "--restarts",
        "The number of MERT's random restarts.",
        Defaults.Restarts,
        0,
        1000
    );
    private readonly Option<int> directions = Options.Number(
        "--random-directions",
        "The number of random directions that MERT searches in each pass, besides the axes.",
        Defaults.RandomDirections,
        0,
        1000
    );
    private readonly Option<string> penalty = new("--sparse-penalty")
    {
        Description =
            "The L2 penalty that keeps sparse weights near their starting values: a positive number, inf to tune only one scale for each feature, or auto to choose it by cross-validation.",
        HelpName = "auto|inf|N",
        DefaultValueFactory = _ => "auto",
    };

    private readonly Option<int> seed = Options.Seed();
    private readonly Option<int> threads = Options.Threads();

    public Option<bool> Lowercase { get; } = Options.Flag("--lowercase", "Ignore case in the scores.");

    public Option<bool> Json { get; } = Options.Json();

    /// <summary>An option that takes one or more files, after one flag or several.</summary>
    public static Option<string[]> Files(string name, string description, bool required = true) =>
        new(name)
        {
            Description = description,
            Required = required,
            HelpName = "FILE...",
            AllowMultipleArgumentsPerToken = true,
            Arity = ArgumentArity.OneOrMore,
        };

    public static Option<string> Tokenize() =>
        Options.Choice(
            "--tokenize",
            "none scores the tokens as they are. 13a first applies sacreBLEU's tokeniser to the translations and the references.",
            "none",
            "13a"
        );

    public static BleuTokenizer Tokenizer(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) == "13a" ? BleuTokenizer.Mteval13a : BleuTokenizer.None;

    /// <summary>The items of an option that takes lists with commas.</summary>
    public static string[] List(ParseResult parsed, Option<string[]> option) =>
        [.. (parsed.GetValue(option) ?? []).SelectMany(CommaList.Split)];

    public static void RefuseRepeatedStandardInput(IEnumerable<string?> paths)
    {
        if (paths.Count(path => path == "-") > 1)
        {
            throw new UsageException("Only one file can be standard input");
        }
    }

    public void AddTo(Command command) =>
        Array.ForEach<Option>(
            [metric, method, penalty, restarts, directions, tokenize, Lowercase, seed, threads, Json],
            command.Add
        );

    /// <summary>
    /// Adapts the options to a command that always scores untokenised text, and that chooses the metric unless the user
    /// does.
    /// </summary>
    public void AdaptToRawText()
    {
        tokenize.Hidden = true;
        metric.DefaultValueFactory = null;
        metric.Description = "The metric to maximise; by default BLEU, or chrF where BLEU is too low to be stable.";
    }

    /// <summary>Returns the metric that the user named, or null.</summary>
    public Metric? GivenMetric(ParseResult parsed) =>
        parsed.GetResult(metric) is { Implicit: false }
            ? Enum.Parse<Metric>(parsed.GetRequiredValue(metric), ignoreCase: true)
            : null;

    /// <summary>Returns the tuning settings, with the default number of rounds.</summary>
    public TuningSettings Settings(ParseResult parsed) =>
        new()
        {
            Optimizer = Value(parsed),
            Lowercase = parsed.GetValue(Lowercase),
            Tokenizer = Tokenizer(parsed, tokenize),
        };

    public OptimizerSettings Value(ParseResult parsed) =>
        new()
        {
            Method = Enum.Parse<TuningMethod>(parsed.GetRequiredValue(method), ignoreCase: true),
            Metric = GivenMetric(parsed) ?? Defaults.Metric,
            Seed = parsed.GetValue(seed),
            Threads = parsed.GetValue(threads),
            Restarts = parsed.GetValue(restarts),
            RandomDirections = parsed.GetValue(directions),
            SparsePenalty = ParsePenalty(parsed.GetRequiredValue(penalty)),
        };

    private static double? ParsePenalty(string text) =>
        text switch
        {
            "auto" => null,
            "inf" => double.PositiveInfinity,
            _ when Treeorder.Files.Numbers.TryParse(text, out double value) && value is >= 1e-6 and <= 1e9 => value,
            _ => throw new UsageException(
                $"--sparse-penalty takes auto, inf or a number from 1e-6 to 1e9, not '{text}'"
            ),
        };
}
