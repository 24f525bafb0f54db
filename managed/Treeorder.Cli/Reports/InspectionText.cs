using Treeorder.Inspection;
using Treeorder.Inspection.Reading;

namespace Treeorder.Cli.Reports;

/// <summary>Sentences, their steps and their comparisons, for a terminal.</summary>
/// <param name="screen">Where they go.</param>
/// <param name="inspector">What explains them.</param>
/// <param name="fullNames">Whether each sparse name gets a row of its own.</param>
internal sealed class InspectionText(Screen screen, Inspector inspector, bool fullNames)
{
    private const int MostPlaces = 3;

    private readonly bool hasSparseWeights = inspector.Model.Weights.Sparse.Count > 0;

    public void Write(bool compare)
    {
        foreach (ExplainedSentence sentence in inspector.Explain())
        {
            if (inspector.Explained > 1)
            {
                screen.Line();
            }
            WriteTree(sentence);
            if (compare)
            {
                WriteComparisons(sentence);
                continue;
            }
            Array.ForEach(sentence.Hypotheses, hypothesis => WriteSteps(sentence, hypothesis));
        }
    }

    private void WriteTree(ExplainedSentence sentence)
    {
        screen.Line(
            new Cell($"Sentence {sentence.Number}", Ink.Bold),
            new Cell(sentence.Source.Parse is { } parse ? $"  {parse.Location}" : "", Ink.Faint)
        );
        var block = new List<Cell[]>();
        int used = 0;
        for (int word = 0; word < sentence.Words.Length; word++)
        {
            int head = sentence.Tree.Heads[word];
            Cell[] column =
            [
                new($"{word}", Ink.Faint),
                new(sentence.Words[word], Ink.Bold),
                sentence.Tree.Tags[word],
                sentence.Tree.Labels[word] + (head < 0 ? "" : $"→{head}"),
            ];
            int width = 2 + column.Max(cell => Screen.WidthOf(cell.Text));
            if (block.Count > 0 && used + width > screen.Width)
            {
                WriteColumns(block);
                screen.Line();
                (block, used) = ([], 0);
            }
            block.Add(column);
            used += width;
        }
        WriteColumns(block);
    }

    private void WriteColumns(List<Cell[]> columns) =>
        screen.Grid(columns[0].Select((_, row) => columns.Select(column => column[row]).ToArray()));

    private void WriteHeading(string title, ExplainedSentence sentence, ExplainedHypothesis hypothesis)
    {
        string rank = hypothesis.Hypothesis.Rank > 0 ? $"rank {hypothesis.Hypothesis.Rank}, " : "";
        screen.Line(new Cell(title, Ink.Bold), new Cell($"  {rank}{hypothesis.Hypothesis.Location}", Ink.Faint));
        List<Cell[]> rows =
            hypothesis.Target.Length == 0
                ? []
                :
                [
                    [new("target", Ink.Faint), string.Join(' ', hypothesis.Target)],
                ];
        rows.Add([
            new("order", Ink.Faint),
            string.Join(
                " / ",
                hypothesis.Steps.Select(step => string.Join(' ', step.Path.Select(word => sentence.Words[word])))
            ),
        ]);
        rows.AddRange(
            hypothesis.Mismatches.Select(mismatch =>
                new Cell[] { new("differs", Ink.Error), VerdictReport.Describe(mismatch) }
            )
        );
        screen.Grid(rows);
    }

    private void WriteSteps(ExplainedSentence sentence, ExplainedHypothesis hypothesis)
    {
        screen.Line();
        WriteHeading("Derivation", sentence, hypothesis);
        var rows = new List<Cell[]>();
        int last = -1;
        foreach ((int index, ExplainedStep step) in hypothesis.Steps.Index())
        {
            string source = string.Join(' ', sentence.Words[step.Start..(step.End + 1)]);
            string target =
                step.Targets.Length == 0 || hypothesis.Target.Length == 0
                    ? ""
                    : $" → {string.Join(' ', step.Targets.Select(word => hypothesis.Target[word]))}";
            rows.Add([""]);
            rows.Add([new($"({index + 1}) {source}{target}  [{Spans.Format(step.Start, step.End)}]", Ink.Bold)]);
            rows.AddRange(step.Reasons.SelectMany(reason => Rows(reason, sentence.Words)));
            if (sentence.Edges is null)
            {
                rows.Add([
                    new("    edges", Ink.Faint),
                    new(
                        string.Join(
                            " → ",
                            step.Path.Prepend(last).Select(word => word < 0 ? "start" : sentence.Words[word])
                        ),
                        Ink.Faint
                    ),
                ]);
            }
            if (hasSparseWeights)
            {
                rows.Add([
                    new("    future", Ink.Faint),
                    new("estimate for untranslated pairs", Ink.Faint),
                    Cell.Number(Figures.Signed(step.FutureCost), Ink.Faint),
                ]);
            }
            last = step.Path[^1];
        }
        rows.Add([""]);
        rows.Add([new("Total", Ink.Bold)]);
        rows.AddRange(
            inspector.Model.Set.Features.Select(feature => TotalRow(feature.Name, feature.HasSparse, hypothesis))
        );
        rows.Add([new("    sum", Ink.Bold), "", Cell.Number(Figures.Signed(hypothesis.Score), Ink.Bold)]);
        if (hypothesis.Hypothesis.Listed is { } listed)
        {
            rows.Add(["    list", "with all other features", Cell.Number(Figures.Signed(listed.Total))]);
        }
        screen.Grid(rows);
    }

    private Cell[] TotalRow(string feature, bool sparse, ExplainedHypothesis hypothesis)
    {
        Term[] terms =
        [
            .. hypothesis.Reasons.Where(reason => reason.Feature == feature).SelectMany(reason => reason.Terms),
        ];
        string detail = sparse
            ? Figures.Counted(terms.Length, "firing") + (hasSparseWeights ? "" : ", no weights")
            : Product(terms.Sum(term => term.Value), inspector.Model.DenseWeight(feature) ?? 1);
        return [$"    {feature}", detail, Cell.Number(Figures.Signed(terms.Sum(term => term.Score)))];
    }

    private IEnumerable<Cell[]> Rows(Reason reason, string[] words)
    {
        bool sought = inspector.IsSought(reason);
        Cell feature = $"  {(sought ? '*' : ' ')} {reason.Feature}";
        var what = new Cell(
            reason.Describe(words),
            sought
                ? Ink.Marked
                : reason.Outcome switch
                {
                    Wording.Swapped => Ink.Swapped,
                    Wording.Kept => Ink.Kept,
                    _ => Ink.Plain,
                }
        );
        Cell Score(double score) => Cell.Number(reason.IsSparse && !hasSparseWeights ? "" : Figures.Signed(score));
        if (reason.IsSparse && fullNames)
        {
            return reason.Terms.Select(
                (term, i) => new Cell[] { i == 0 ? feature : "", i == 0 ? what : "", Score(term.Score), term.Name }
            );
        }
        IEnumerable<string> details = reason.Terms.Select(term =>
            !reason.IsSparse
                ? Product(term.Value, term.Weight)
                : Wording.Of(term.Name).Key
                    + (term.Weight == 0 || reason.Terms.Length == 1 ? "" : $" {Figures.Signed(term.Weight)}")
        );
        return
        [
            [feature, what, Score(reason.Score), new(string.Join("  ", details), Ink.Faint)],
        ];
    }

    private static string Product(double value, double weight) => $"{Figures.Plain(value)} × {weight:G4}";

    private void WriteComparisons(ExplainedSentence sentence)
    {
        screen.Line();
        WriteHeading("A", sentence, sentence.Hypotheses[0]);
        if (sentence.Hypotheses.Length == 1)
        {
            screen.Line("  There is no second hypothesis to compare it with.");
        }
        foreach ((int other, ScoreGap gap) in inspector.Compare(sentence))
        {
            screen.Line();
            WriteHeading("B", sentence, sentence.Hypotheses[other]);
            screen.Line();
            screen.Line(
                new Cell(
                    Math.Abs(gap.Gap) < 1e-6
                        ? "A and B tie."
                        : $"{(gap.Gap > 0 ? "A" : "B")} wins by {Math.Abs(gap.Gap):G4}.",
                    Ink.Bold
                ),
                gap.ListedGap is null ? " Only Treeorder's features count here." : ""
            );
            WriteGap(sentence, gap);
        }
    }

    private void WriteGap(ExplainedSentence sentence, ScoreGap gap)
    {
        GapRow[] rows = fullNames ? gap.Rows : gap.Telling(inspector.Model);
        Cell[] header =
        [
            .. ((string[])["share", "A - B", "A", "B", "weight"]).Select(title => Cell.Number(title, Ink.Faint)),
            new("feature", Ink.Faint),
            new("where", Ink.Faint),
        ];
        screen.Grid(
            rows.Length == 0
                ? []
                :
                [
                    header,
                    .. rows.Select(row =>
                        new[]
                        {
                            Cell.Number(gap.Share(row) is { } share ? Figures.Percent(share) : ""),
                            Cell.Number(
                                row.Lead is { } lead ? Figures.Signed(lead) : "?",
                                row.Lead > 0 ? Ink.Kept
                                    : row.Lead < 0 ? Ink.Swapped
                                    : Ink.Plain
                            ),
                            Cell.Number(Figures.Plain(row.First)),
                            Cell.Number(Figures.Plain(row.Second)),
                            Cell.Number(row.Weight is { } weight ? Figures.Signed(weight) : "?"),
                            fullNames || !row.Name.Contains('_')
                                ? row.Name
                                : $"{row.Name.Split('_')[0]} {Wording.Of(row.Name)}",
                            new Cell(
                                string.Join(
                                    "  ",
                                    new[]
                                    {
                                        Places("A", row.OnlyFirst, sentence.Words),
                                        Places("B", row.OnlySecond, sentence.Words),
                                    }.Where(text => text.Length > 0)
                                ),
                                Ink.Faint
                            ),
                        }
                    ),
                ]
        );
        if (rows.Length < gap.Rows.Length)
        {
            screen.Line(
                new Cell(
                    $"  {Figures.Counted(gap.Rows.Length - rows.Length, "more differs", "more differ")} with weight 0; --names lists them.",
                    Ink.Faint
                )
            );
        }
        if (Array.Exists(gap.Rows, row => row.Weight is null))
        {
            screen.Line(
                "  The weights marked ? are not known and do not count; name the decoder's moses.ini with --config."
            );
        }
        else if (gap.ListedGap is { } listed && Math.Abs(listed - gap.Gap) > 1e-3)
        {
            screen.Line(
                $"  In the list A - B is {Figures.Signed(listed)}: it was made with other features or weights, or one has an unknown word."
            );
        }
    }

    private static string Places(string side, Reason[] reasons, string[] words)
    {
        string Place(Reason reason) =>
            reason.Kind is "edge"
                ? reason.Describe(words)
                : string.Join(
                    reason.Kind == "pair" ? " before " : "·",
                    new[] { reason.First, reason.Second }.Where(word => word >= 0).Select(word => words[word])
                );
        return reasons.Length == 0
            ? ""
            : $"{side}: {string.Join(", ", reasons.OrderByDescending(reason => Math.Abs(reason.Score)).Take(MostPlaces).Select(Place))}{(reasons.Length > MostPlaces ? ", ..." : "")}";
    }
}
