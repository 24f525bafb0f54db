using System.Text.Json.Nodes;
using Treeorder.Cli.Terminal;
using Treeorder.Experiments;

namespace Treeorder.Cli.Reports;

/// <summary>An experiment's tables.</summary>
internal sealed record ExperimentReport(
    RowResult[] Rows,
    FutureCostResult[] FutureCost,
    LimitResult[] Limits,
    SpeedResult[] Speeds
)
{
    public string ToText() => string.Join("\n\n", Tables());

    public JsonObject ToJson() =>
        new()
        {
            ["rows"] = Json.List(Rows, result => new JsonObject
            {
                ["id"] = result.Row.Id,
                ["table"] = result.Row.Table,
                ["tuneBleu"] = result.TuneBleu,
                ["bleu"] = result.Runs.Average(run => run.Bleu),
                ["against"] = result.Comparison is null ? null : (result.Row.Against ?? ExperimentRow.Baseline).Id,
                ["gain"] = result.Comparison?.Bleu.Difference.Value,
                ["p"] = result.Comparison?.Bleu.P,
                ["runs"] = Json.List(result.Runs, run => new JsonObject
                {
                    ["bleu"] = run.Bleu,
                    ["ribes"] = run.Ribes,
                    ["lengthRatio"] = run.Total.LengthRatio,
                }),
            }),
            ["futureCost"] = Json.List(FutureCost, run => new JsonObject
            {
                ["stack"] = run.Stack,
                ["futureCost"] = run.FutureCost,
                ["bleu"] = run.Bleu,
                ["meanScore"] = run.MeanScore,
                ["searchErrors"] = run.SearchErrors,
            }),
            ["limits"] = Json.List(Limits, run => new JsonObject
            {
                ["id"] = run.Row.Id,
                ["limit"] = run.Limit,
                ["bleu"] = run.Bleu,
                ["seconds"] = run.Seconds,
            }),
            ["speed"] = Json.List(Speeds, run => new JsonObject
            {
                ["id"] = run.Row.Id,
                ["search"] = run.Search,
                ["bleu"] = run.Bleu,
                ["ribes"] = run.Ribes,
                ["milliseconds"] = run.Milliseconds,
            }),
        };

    private static string[] Cells(RowResult result) =>
        [
            result.Row.Label,
            $"{result.TuneBleu:F2}",
            $"{result.Runs.Average(run => run.Bleu):F2}",
            $"{result.Runs.Max(run => run.Bleu) - result.Runs.Min(run => run.Bleu):F2}",
            $"{result.Comparison?.Bleu.Difference.Value:+0.00;-0.00}",
            $"{result.Comparison?.Bleu.P:F3}",
            $"{result.Runs.Average(run => run.Ribes):F2}",
            $"{result.Runs.Average(run => run.Total.LengthRatio):F3}",
        ];

    private IEnumerable<string> Tables()
    {
        // The first row is the baseline, which heads every table, and has one of its own only when it is alone.
        IEnumerable<RowResult> compared = Rows.Length > 1 ? Rows.Skip(1) : Rows;
        foreach (IGrouping<string, RowResult> table in compared.GroupBy(result => result.Row.Table))
        {
            yield return Print.ToTable(
                [table.Key, "tune", "test", "spread", "gain", "p", "RIBES", "length"],
                table.Prepend(Rows[0]).Distinct().Select(Cells)
            );
        }
        if (FutureCost.Length > 0)
        {
            yield return Print.ToTable(
                ["future cost", "stack", "test", "mean score", "search errors"],
                FutureCost.Select(run =>
                    new[]
                    {
                        run.FutureCost ? "with" : "without",
                        $"{run.Stack}",
                        $"{run.Bleu:F2}",
                        $"{run.MeanScore:F4}",
                        $"{run.SearchErrors}",
                    }
                )
            );
        }
        if (Limits.Length > 0)
        {
            yield return Print.ToTable(
                ["system", "distortion limit", "test", "seconds"],
                Limits.Select(run => new[] { run.Row.Label, $"{run.Limit}", $"{run.Bleu:F2}", $"{run.Seconds:F2}" })
            );
        }
        if (Speeds.Length > 0)
        {
            yield return Print.ToTable(
                ["system", "search", "test", "RIBES", "ms a sentence"],
                Speeds.Select(run =>
                    new[] { run.Row.Label, run.Search, $"{run.Bleu:F2}", $"{run.Ribes:F2}", $"{run.Milliseconds:F1}" }
                )
            );
        }
    }
}
