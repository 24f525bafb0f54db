using System.CommandLine;
using System.Text.Json.Nodes;
using Treeorder.Cli.Terminal;
using Treeorder.Files;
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
        "Reference translations, tokenised like the hypotheses; ref stands for ref0, ref1 and so on."
    );
    private readonly Option<string> baseline = Options.File(
        "--baseline",
        "Another translation to compare with, by paired bootstrap.",
        required: false
    );
    private readonly Option<string> tokenize = TuningOptions.Tokenize();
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
        var command = new Command("bleu", "Score a translation with BLEU, RIBES and chrF, or compare two.")
        {
            hypotheses,
            references,
            baseline,
            tokenize,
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
        (string translation, string[] named) = ChooseFiles(parsed);
        string[] referenceFiles = References.Files(named);
        string? baselineFile = parsed.GetValue(baseline);
        TuningOptions.RefuseRepeatedStandardInput([translation, baselineFile, .. referenceFiles]);

        var reference = References.Read(referenceFiles, ScoringOf(parsed));
        Evaluation system = Score(reference, translation);
        BaselineResult? compared = null;
        if (baselineFile is not null)
        {
            Evaluation scored = Score(reference, baselineFile);
            compared = new BaselineResult(
                scored,
                Bootstrap.Compare([system], [scored], parsed.GetValue(samples), parsed.GetValue(seed))
            );
        }

        string signature = string.Join('|', Settings(parsed, reference));
        if (parsed.GetValue(json))
        {
            PrintJson(system, compared, signature);
        }
        else
        {
            PrintText(system, compared, signature);
        }
    }

    private static Evaluation Score(References reference, string file)
    {
        string[] lines = reference.ReadHypotheses(file);
        if (
            reference.Scoring.Tokenizer != BleuTokenizer.None
            && LooksTokenized(lines)
            && !LooksTokenized([.. reference.Lines])
        )
        {
            Notices.Warn(
                $"{InputFile.DisplayName(file)}: most lines end in ' .', so it seems to be tokenised, and the references do not; "
                    + "detokenise it for a score that can be compared with published ones"
            );
        }
        return reference.Evaluate(lines);
    }

    private static bool LooksTokenized(string[] lines) =>
        2 * lines.Count(line => line.EndsWith(" .", StringComparison.Ordinal)) > lines.Length;

    private (string Translation, string[] References) ChooseFiles(ParseResult parsed)
    {
        string[] files = parsed.GetRequiredValue(references);
        if (parsed.GetValue(hypotheses) is { } named)
        {
            return (named, files);
        }
        if (files.Length > parsed.GetResult(references)!.IdentifierTokenCount)
        {
            WarnIfReference(files[^1], files[^2]);
            return (files[^1], files[..^1]);
        }
        return Console.IsInputRedirected ? ("-", files) : throw new UsageException("Name the translation to score");
    }

    // Someone who pipes in a translation and names ref0 and ref1 would otherwise get the score of ref1, unawares.
    private static void WarnIfReference(string translation, string reference)
    {
        static string Stem(string name) => string.Concat(name.Where(character => !char.IsAsciiDigit(character)));
        if (Console.IsInputRedirected && translation != reference && Stem(translation) == Stem(reference))
        {
            Notices.Warn(
                $"{translation} is scored as the translation; if it is a reference, end the command with - to score standard input"
            );
        }
    }

    private Scoring ScoringOf(ParseResult parsed)
    {
        BleuTokenizer tokenizer = TuningOptions.Tokenizer(parsed, tokenize);
        return new Scoring
        {
            Tokenizer = tokenizer,
            Lowercase = parsed.GetValue(lowercase),
            Length = Enum.Parse<ReferenceLength>(parsed.GetRequiredValue(referenceLength), ignoreCase: true),
            KeepsSpelling = tokenizer == BleuTokenizer.Mteval13a,
        };
    }

    private IEnumerable<string> Settings(ParseResult parsed, References reference)
    {
        yield return $"refs:{reference.PerSentence}";
        yield return parsed.GetValue(lowercase) ? "case:lower" : "case:mixed";
        yield return $"tok:{parsed.GetValue(tokenize)}";
        yield return reference.Scoring.IsSmoothed ? "smooth:exp" : "smooth:none";
        if (reference.Scoring.Length == ReferenceLength.Shortest)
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

    private static void PrintJson(Evaluation system, BaselineResult? compared, string signature)
    {
        JsonObject result = ToJson(system);
        if (compared is not null)
        {
            result["baseline"] = ToJson(compared.Scores);
            result["comparison"] = new JsonObject
            {
                ["bleu"] = ToJson(compared.Comparison.Bleu),
                ["ribes"] = ToJson(compared.Comparison.Ribes),
                ["chrf"] = ToJson(compared.Comparison.Chrf),
            };
        }
        result["signature"] = signature;
        Print.Json(result);
    }

    private static void PrintText(Evaluation system, BaselineResult? compared, string signature)
    {
        BleuStats total = system.Total;
        string precisions = string.Join('/', Precisions(system).Select(precision => $"{precision:F1}"));
        string lengths = $"ratio={total.LengthRatio:F3}, hyp_len={total.Length}, ref_len={total.ReferenceLength}";
        Print.Line($"BLEU = {system.Bleu:F2}, {precisions} (BP={total.BrevityPenalty:F3}, {lengths})");
        Print.Line($"RIBES = {system.Ribes:F2}");
        // Scripts rely on the exact lines printed for tokenised text, so chrF is shown only for untokenised text.
        bool showsChrf = system.Scoring.Tokenizer != BleuTokenizer.None;
        if (showsChrf)
        {
            Print.Line($"chrF = {system.Chrf:F2} (character ratio={system.ChrfTotal.LengthRatio:F3})");
        }
        if (compared is not null)
        {
            List<string[]> rows = [Row("BLEU", compared.Comparison.Bleu), Row("RIBES", compared.Comparison.Ribes)];
            if (showsChrf)
            {
                rows.Add(Row("chrF", compared.Comparison.Chrf));
            }
            Print.Table(["metric", "system (95%)", "baseline (95%)", "difference (95%)", "p"], rows);
        }
        Print.Line(signature);
    }

    private static IEnumerable<double> Precisions(Evaluation scored) =>
        Enumerable
            .Range(1, BleuStats.Orders)
            .Select(order =>
                scored.Scoring.IsSmoothed ? scored.Total.SmoothedPrecision(order) : scored.Total.Precision(order)
            )
            .Select(precision => 100 * precision);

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
            ["chrf"] = scored.Chrf,
            ["precisions"] = new JsonArray([.. Precisions(scored).Select(precision => (JsonNode)precision)]),
            ["brevityPenalty"] = scored.Total.BrevityPenalty,
            ["lengthRatio"] = scored.Total.LengthRatio,
            ["characterRatio"] = scored.ChrfTotal.LengthRatio,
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

    private sealed record BaselineResult(Evaluation Scores, Comparison Comparison);
}
