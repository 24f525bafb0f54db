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
    private readonly Option<string> referenceLength = Options.Choice(
        "--reference-length",
        "Of several references, the one whose length sets the brevity penalty.",
        "closest",
        "shortest"
    );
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
            referenceLength,
            samples,
            seed,
            json,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        (string translation, string[] referenceFiles) = ChooseFiles(parsed);
        string? rivalFile = parsed.GetValue(baseline);
        TuningOptions.RefuseRepeatedStandardInput([translation, rivalFile, .. referenceFiles]);

        var reference = References.Read(referenceFiles, parsed.GetValue(lowercase), LengthRule(parsed));
        Evaluation Score(string file) => reference.Evaluate(reference.ReadHypotheses(file));
        Evaluation system = Score(translation);
        Rival? rival = null;
        if (rivalFile is not null)
        {
            Evaluation scored = Score(rivalFile);
            rival = new Rival(
                scored,
                Bootstrap.Compare([system], [scored], parsed.GetValue(samples), parsed.GetValue(seed))
            );
        }

        string signature = string.Join('|', Settings(parsed, referenceFiles.Length));
        if (parsed.GetValue(json))
        {
            PrintJson(system, rival, signature);
        }
        else
        {
            PrintText(system, rival, signature);
        }
    }

    private (string Translation, string[] References) ChooseFiles(ParseResult parsed)
    {
        string[] files = parsed.GetRequiredValue(references);
        if (parsed.GetValue(hypotheses) is { } named)
        {
            return (named, files);
        }
        if (files.Length > parsed.GetResult(references)!.IdentifierTokenCount)
        {
            return (files[^1], files[..^1]);
        }
        return Console.IsInputRedirected ? ("-", files) : throw new UsageException("Name the translation to score");
    }

    private ReferenceLength LengthRule(ParseResult parsed) =>
        Enum.Parse<ReferenceLength>(parsed.GetRequiredValue(referenceLength), ignoreCase: true);

    private IEnumerable<string> Settings(ParseResult parsed, int referenceCount)
    {
        yield return $"refs:{referenceCount}";
        yield return parsed.GetValue(lowercase) ? "case:lower" : "case:mixed";
        yield return "tok:none";
        yield return "smooth:none";
        if (LengthRule(parsed) == ReferenceLength.Shortest)
        {
            yield return "reflen:shortest";
        }
        if (parsed.GetValue(baseline) is not null)
        {
            yield return $"samples:{parsed.GetValue(samples)}";
            yield return $"seed:{parsed.GetValue(seed)}";
        }
        yield return $"version:{typeof(References).Assembly.GetName().Version!.ToString(3)}";
    }

    private static void PrintJson(Evaluation system, Rival? rival, string signature)
    {
        JsonObject result = ToJson(system);
        if (rival is not null)
        {
            result["baseline"] = ToJson(rival.Scores);
            result["comparison"] = new JsonObject
            {
                ["bleu"] = ToJson(rival.Comparison.Bleu),
                ["ribes"] = ToJson(rival.Comparison.Ribes),
            };
        }
        result["signature"] = signature;
        Print.Json(result);
    }

    private static void PrintText(Evaluation system, Rival? rival, string signature)
    {
        BleuStats total = system.Total;
        string precisions = string.Join('/', Precisions(total).Select(precision => $"{precision:F1}"));
        string lengths = $"ratio={total.LengthRatio:F3}, hyp_len={total.Length}, ref_len={total.ReferenceLength}";
        Print.Line($"BLEU = {total.Bleu:F2}, {precisions} (BP={total.BrevityPenalty:F3}, {lengths})");
        Print.Line($"RIBES = {system.Ribes:F2}");
        if (rival is not null)
        {
            Print.Table(
                ["metric", "system (95%)", "baseline (95%)", "difference (95%)", "p"],
                [Row("BLEU", rival.Comparison.Bleu), Row("RIBES", rival.Comparison.Ribes)]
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

    private static string Cell(Estimate estimate, string format)
    {
        // Adding 0 turns a negative zero, which would be printed with both signs, into a plain one.
        string Shown(double value) => (Math.Round(value, 2) + 0.0).ToString(format);
        return $"{Shown(estimate.Value)} ({Shown(estimate.Low)} to {Shown(estimate.High)})";
    }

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

    private sealed record Rival(Evaluation Scores, Comparison Comparison);
}
