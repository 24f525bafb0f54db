using System.CommandLine;
using System.Text.Json.Nodes;
using Treeorder.Cli.Terminal;
using Treeorder.Metrics;

namespace Treeorder.Cli.Commands.Tuning;

internal sealed class BleuCommand
{
    // Several files may follow one --reference, so the last of them can turn out to be the translation.
    private readonly Argument<string?> hypotheses = new("HYPOTHESES")
    {
        Description = "The translation to score; standard input if omitted.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string[]> references = TuningOptions.Files(
        "--reference",
        "Reference translations, tokenised like the hypotheses."
    );
    private readonly Option<string> baseline = Options.File(
        "--baseline",
        "Another translation to compare with, by paired bootstrap.",
        required: false
    );
    private readonly Option<bool> lowercase = Options.Flag("--lowercase", "Ignore case.");
    private readonly Option<int> samples = Options.Number(
        "--samples",
        "Bootstrap samples.",
        Bootstrap.DefaultSamples,
        40,
        1_000_000
    );
    private readonly Option<int> seed = Options.Seed();
    private readonly Option<bool> json = Options.Json();

    public Command Create()
    {
        var command = new Command("bleu", "Score a translation with BLEU and RIBES, or compare two.")
        {
            hypotheses,
            references,
            baseline,
            lowercase,
            samples,
            seed,
            json,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        string[] files = parsed.GetRequiredValue(references);
        string? translation = parsed.GetValue(hypotheses),
            other = parsed.GetValue(baseline);
        if (translation is null && files.Length > parsed.GetResult(references)!.IdentifierTokenCount)
        {
            (translation, files) = (files[^1], files[..^1]);
        }
        translation ??= Console.IsInputRedirected ? "-" : throw new UsageException("Name the translation to score");
        TuningOptions.RefuseRepeatedStandardInput([translation, other, .. files]);

        References reference = References.Read(files, parsed.GetValue(lowercase));
        Evaluation system = reference.Evaluate(reference.ReadHypotheses(translation));
        Evaluation? rival = other is null ? null : reference.Evaluate(reference.ReadHypotheses(other));
        Comparison? comparison = rival is null
            ? null
            : Bootstrap.Compare([system], [rival], parsed.GetValue(samples), parsed.GetValue(seed));
        string signature =
            $"refs:{files.Length}|case:{(parsed.GetValue(lowercase) ? "lower" : "mixed")}|tok:none|smooth:none"
            + (rival is null ? "" : $"|samples:{parsed.GetValue(samples)}|seed:{parsed.GetValue(seed)}")
            + $"|version:{typeof(References).Assembly.GetName().Version!.ToString(3)}";
        if (parsed.GetValue(json))
        {
            JsonObject result = ToJson(system);
            if (rival is not null && comparison is not null)
            {
                result["baseline"] = ToJson(rival);
                result["comparison"] = new JsonObject
                {
                    ["bleu"] = ToJson(comparison.Bleu),
                    ["ribes"] = ToJson(comparison.Ribes),
                };
            }
            result["signature"] = signature;
            Print.Json(result);
            return;
        }
        BleuStats total = system.Total;
        Print.Line(
            $"BLEU = {total.Bleu:F2}, {string.Join('/', Precisions(total).Select(precision => $"{precision:F1}"))} "
                + $"(BP={total.BrevityPenalty:F3}, ratio={total.LengthRatio:F3}, hyp_len={total.Length}, ref_len={total.ReferenceLength})\nRIBES = {system.Ribes:F2}"
        );
        if (comparison is not null)
        {
            Print.Table(
                ["metric", "system (95%)", "baseline (95%)", "difference (95%)", "p"],
                [Row("BLEU", comparison.Bleu), Row("RIBES", comparison.Ribes)]
            );
        }
        Print.Line(signature);
    }

    private static IEnumerable<double> Precisions(BleuStats total) =>
        Enumerable.Range(1, BleuStats.Orders).Select(order => 100 * total.Precision(order));

    private static string[] Row(string metric, MetricComparison result) =>
        [
            metric,
            Cell(result.System, "F2"),
            Cell(result.Baseline, "F2"),
            Cell(result.Difference, "+0.00;-0.00"),
            $"{result.P:F3}",
        ];

    private static string Cell(Estimate estimate, string format) =>
        $"{estimate.Value.ToString(format)} ({estimate.Low.ToString(format)} to {estimate.High.ToString(format)})";

    private static JsonObject ToJson(Evaluation scored) =>
        new()
        {
            ["bleu"] = scored.Bleu,
            ["ribes"] = scored.Ribes,
            ["precisions"] = new JsonArray([.. Precisions(scored.Total).Select(precision => (JsonNode)precision)]),
            ["brevityPenalty"] = scored.Total.BrevityPenalty,
            ["lengthRatio"] = scored.Total.LengthRatio,
            ["length"] = scored.Total.Length,
            ["referenceLength"] = scored.Total.ReferenceLength,
            ["sentences"] = scored.Sentences.Length,
        };

    private static JsonObject ToJson(MetricComparison result) =>
        new()
        {
            ["system"] = ToJson(result.System),
            ["baseline"] = ToJson(result.Baseline),
            ["difference"] = ToJson(result.Difference),
            ["p"] = result.P,
        };

    private static JsonObject ToJson(Estimate estimate) =>
        new()
        {
            ["value"] = estimate.Value,
            ["low"] = estimate.Low,
            ["high"] = estimate.High,
        };
}
