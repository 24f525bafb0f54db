using System.Text.Json.Nodes;
using Treeorder.Inspection.Statistics;
using Treeorder.Moses;

namespace Treeorder.Cli.Reports;

/// <summary>Weights in readable rows, alone or beside another set.</summary>
/// <param name="weights">The set to show.</param>
/// <param name="other">The set that it is compared with.</param>
/// <param name="rows">The sparse rows to show.</param>
/// <param name="matching">How many passed the filters.</param>
internal sealed class GrammarReport(NamedWeights weights, NamedWeights? other, List<GrammarRow> rows, int matching)
{
    private const int Context = 4;

    public bool ShowsDense { get; init; } = true;

    public Dictionary<(string Stem, bool Swapped), List<PairExample>> Examples { get; init; } = [];

    private bool HasCorpus => rows.Exists(row => row.Swaps is not null);

    public void Write(Screen screen)
    {
        if (ShowsDense && Dense().Any())
        {
            WriteDense(screen);
            screen.Line();
        }
        if (rows.Count == 0)
        {
            screen.Line(
                !ShowsDense ? "No sparse weight passes the filters."
                : other is null || weights.Sparse.Count == 0 ? "There are no sparse weights."
                : "The sparse weights are the same."
            );
            return;
        }
        string shown =
            rows.Count < matching
                ? $"{rows.Count:N0} of {matching:N0} rows; --top 0 shows all"
                : Figures.Counted(matching, "row");
        screen.Line(new Cell("Sparse weights", Ink.Bold), new Cell($"  {shown}", Ink.Faint));
        string[] titles =
        [
            "feature",
            "form",
            "rule",
            "prefers",
            "weight",
            .. other is null ? (string[])[] : ["against", "weight", "change"],
            .. HasCorpus ? ["seen", "swapped"] : (string[])[],
        ];
        screen.Grid([
            [
                .. titles.Select(
                    (title, column) => new Cell(title, Ink.Faint, AlignRight: column > 3 && title != "against")
                ),
            ],
            .. rows.SelectMany(Lines),
        ]);
    }

    public void WriteTsv(TextWriter writer)
    {
        Tsv.Row(writer, "name", "form", "rule", "prefers", "weight", "against", "seen", "swapped");
        foreach ((string name, double? weight, double? against) in ShowsDense ? Dense() : [])
        {
            Tsv.Row(writer, name, null, null, null, weight, against, null, null);
        }
        rows.ForEach(row =>
            Tsv.Row(
                writer,
                row.Name,
                row.Form,
                row.Subject,
                row.Verdict(row.Weight),
                row.Weight,
                row.Other,
                row.Swaps?.Of,
                row.Swaps?.Count
            )
        );
    }

    public JsonObject ToJson() =>
        new()
        {
            ["dense"] = Json.List(Dense(), dense => new JsonObject
            {
                ["name"] = dense.Name,
                ["weight"] = dense.Weight,
                ["against"] = dense.Against,
            }),
            ["matching"] = matching,
            ["sparse"] = Json.List(rows, row => new JsonObject
            {
                ["name"] = row.Name,
                ["form"] = row.Form,
                ["rule"] = row.Subject,
                ["prefers"] = row.Verdict(row.Weight),
                ["weight"] = Json.Number(row.Weight),
                ["against"] = Json.Number(row.Other),
                ["seen"] = row.Swaps?.Of,
                ["swapped"] = row.Swaps?.Count,
                ["examples"] = Json.List(ExamplesOf(row), example => new JsonObject
                {
                    ["location"] = example.Parse.Location,
                    ["words"] = Json.List(example.Parse.Forms),
                    ["pair"] = Json.List([example.Pair.First, example.Pair.Second]),
                    ["swapped"] = example.Swapped,
                }),
            }),
        };

    private IEnumerable<(string Name, double? Weight, double? Against)> Dense()
    {
        foreach (string name in weights.Dense.Keys.Union(other?.Dense.Keys ?? Enumerable.Empty<string>()))
        {
            double[] ours = weights.Dense.GetValueOrDefault(name) ?? [],
                theirs = other?.Dense.GetValueOrDefault(name) ?? [];
            int count = Math.Max(ours.Length, theirs.Length);
            for (int i = 0; i < count; i++)
            {
                yield return (
                    count == 1 ? name : $"{name}[{i}]",
                    i < ours.Length ? ours[i] : null,
                    i < theirs.Length ? theirs[i] : null
                );
            }
        }
    }

    private void WriteDense(Screen screen)
    {
        static Cell Weight(double? weight) => Cell.Number(weight is { } value ? Figures.Signed(value) : "");
        screen.Line(new Cell("Dense weights", Ink.Bold));
        screen.Grid(
            other is null
                ? weights.Dense.Select(dense => (Cell[])[dense.Key, .. dense.Value.Select(value => Weight(value))])
                :
                [
                    [
                        new("feature", Ink.Faint),
                        .. ((string[])["weight", "against", "change"]).Select(title => Cell.Number(title, Ink.Faint)),
                    ],
                    .. Dense()
                        .Select(dense =>
                            new Cell[]
                            {
                                dense.Name,
                                Weight(dense.Weight),
                                Weight(dense.Against),
                                Weight(dense.Weight - dense.Against),
                            }
                        ),
                ]
        );
    }

    private IEnumerable<Cell[]> Lines(GrammarRow row)
    {
        // A pair's weight is that of the order that it prefers, so it has no sign of its own.
        Cell[] Weighed(double weight) =>
            [
                new(
                    row.Verdict(weight),
                    !row.Wording.IsPair ? Ink.Plain
                        : weight > 0 ? Ink.Swapped
                        : Ink.Kept
                ),
                Cell.Number(Figures.Signed(row.Wording.IsPair ? Math.Abs(weight) : weight)),
            ];
        string change = row.Wording.IsPair
            ? $"{Figures.Signed(Math.Abs(row.Change))} to {row.Verdict(row.Change)}"
            : Figures.Signed(row.Change);
        yield return
        [
            row.Feature,
            new(row.Form ?? "", Ink.Faint),
            row.Subject,
            .. Weighed(row.Weight),
            .. row.Other is { } against ? [.. Weighed(against), Cell.Number(change)] : (Cell[])[],
            .. row.Swaps is { } swaps
                ?
                [
                    Cell.Number($"{swaps.Of:N0}"),
                    Cell.Number(
                        swaps.Share is { } share ? Figures.Percent(share) : "",
                        row.OpposesCorpus ? Ink.Marked : Ink.Plain
                    ),
                ]
                : (Cell[])[],
        ];
        foreach (PairExample example in ExamplesOf(row))
        {
            yield return [new($"      {Excerpt(example)}  ({example.Parse.Location})", Ink.Faint)];
        }
    }

    private List<PairExample> ExamplesOf(GrammarRow row) =>
        Examples.GetValueOrDefault((row.Stem, row.Weight > 0)) ?? [];

    /// <summary>The pair in brackets, and a few words to either side.</summary>
    private static string Excerpt(PairExample example)
    {
        (int left, int right) = (example.Pair.Left, example.Pair.Right);
        string?[] words =
        [
            .. example.Parse.Forms.Select(
                (form, word) =>
                    word == left || word == right ? $"[{form}]"
                    : Math.Min(Math.Abs(word - left), Math.Abs(word - right)) <= Context ? form
                    : null
            ),
        ];
        return string.Join(
            ' ',
            words.Where((word, i) => word is not null || i == 0 || words[i - 1] is not null).Select(word => word ?? "…")
        );
    }
}
