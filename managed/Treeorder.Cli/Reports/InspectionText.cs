using Treeorder.Features;
using Treeorder.Inspection;
using Treeorder.Inspection.Reading;

namespace Treeorder.Cli.Reports;

/// <summary>Sentences, their steps and their comparisons, for a terminal.</summary>
/// <param name="screen">The output to write to.</param>
/// <param name="inspector">The source of the explained sentences.</param>
/// <param name="fullNames">Whether each sparse name gets a row of its own.</param>
internal sealed class InspectionText(Screen screen, Inspector inspector, bool fullNames)
{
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
            new Cell($"Sentence {sentence.Number}", TextStyle.Bold),
            new Cell(sentence.Source.Parse is { } parse ? $"  {parse.Location}" : "", TextStyle.Faint)
        );
        var block = new List<Cell[]>();
        int used = 0;
        for (int word = 0; word < sentence.Words.Length; word++)
        {
            int head = sentence.Tree.Heads[word];
            Cell[] column =
            [
                new($"{word}", TextStyle.Faint),
                new(sentence.Words[word], TextStyle.Bold),
                sentence.Tree.Tags[word],
                sentence.Tree.Labels[word] + (head < 0 ? "" : $"→{head}"),
            ];
            int width = Screen.ColumnGap + column.Max(cell => Screen.WidthOf(cell.Text));
            if (block.Count > 0 && used + width > screen.Width)
            {
                WriteColumns(block);
                screen.Line();
                block.Clear();
                used = 0;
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
        screen.Line(
            new Cell(title, TextStyle.Bold),
            new Cell($"  {rank}{hypothesis.Hypothesis.Location}", TextStyle.Faint)
        );
        var rows = new List<Cell[]>();
        if (hypothesis.Target.Length > 0)
        {
            rows.Add([new("target", TextStyle.Faint), string.Join(' ', hypothesis.Target)]);
        }
        IEnumerable<string> phrases = hypothesis.Steps.Select(step => WordsAt(step.Path, sentence.Words));
        rows.Add([new("order", TextStyle.Faint), string.Join(" / ", phrases)]);
        foreach (ScoreMismatch mismatch in hypothesis.Mismatches)
        {
            rows.Add([new("differs", TextStyle.Error), VerificationReport.Describe(mismatch)]);
        }
        screen.WrappedGrid(rows);
    }

    private void WriteSteps(ExplainedSentence sentence, ExplainedHypothesis hypothesis)
    {
        screen.Line();
        WriteHeading("Derivation", sentence, hypothesis);
        screen.Grid([
            .. Enumerable.Range(0, hypothesis.Steps.Length).SelectMany(index => StepRows(sentence, hypothesis, index)),
            .. TotalRows(hypothesis),
        ]);
    }

    private IEnumerable<Cell[]> StepRows(ExplainedSentence sentence, ExplainedHypothesis hypothesis, int index)
    {
        ExplainedStep step = hypothesis.Steps[index];
        string source = string.Join(' ', sentence.Words[step.Start..(step.End + 1)]);
        bool hasTarget = step.Targets.Length > 0 && hypothesis.Target.Length > 0;
        string target = hasTarget ? $" → {WordsAt(step.Targets, hypothesis.Target)}" : "";
        yield return [""];
        yield return [new($"({index + 1}) {source}{target}  [{Spans.Format(step.Start, step.End)}]", TextStyle.Bold)];
        foreach (Cell[] row in step.Reasons.SelectMany(reason => Rows(reason, sentence.Words)))
        {
            yield return row;
        }
        if (sentence.Edges is null)
        {
            string from = index == 0 ? "start" : sentence.Words[hypothesis.Steps[index - 1].Path[^1]];
            string edges = string.Join(" → ", step.Path.Select(word => sentence.Words[word]).Prepend(from));
            yield return [new("    edges", TextStyle.Faint), new(edges, TextStyle.Faint)];
        }
        if (hasSparseWeights)
        {
            Cell estimate = Cell.Number(NumberText.Signed(step.FutureCost), TextStyle.Faint);
            yield return
            [
                new("    future", TextStyle.Faint),
                new("estimate for untranslated pairs", TextStyle.Faint),
                estimate,
            ];
        }
    }

    private IEnumerable<Cell[]> TotalRows(ExplainedHypothesis hypothesis)
    {
        yield return [""];
        yield return [new("Total", TextStyle.Bold)];
        foreach (FeatureInfo feature in inspector.Model.Set.Features)
        {
            yield return TotalRow(feature.Name, feature.HasSparse, hypothesis);
        }
        yield return
        [
            new("    sum", TextStyle.Bold),
            "",
            Cell.Number(NumberText.Signed(hypothesis.Score), TextStyle.Bold),
        ];
        if (hypothesis.Hypothesis.Listed is { } listed)
        {
            yield return ["    list", "with all other features", Cell.Number(NumberText.Signed(listed.Total))];
        }
    }

    private Cell[] TotalRow(string feature, bool sparse, ExplainedHypothesis hypothesis)
    {
        Term[] terms =
        [
            .. hypothesis.Reasons.Where(reason => reason.Feature == feature).SelectMany(reason => reason.Terms),
        ];
        string unweighted = hasSparseWeights ? "" : ", no weights";
        string detail = sparse
            ? NumberText.Counted(terms.Length, "firing") + unweighted
            : NumberText.Product(terms.Sum(term => term.Value), inspector.Model.DenseWeight(feature) ?? 1);
        return [$"    {feature}", detail, Cell.Number(NumberText.Signed(terms.Sum(term => term.Score)))];
    }

    private IEnumerable<Cell[]> Rows(Reason reason, string[] words)
    {
        bool sought = inspector.MatchesFeature(reason);
        Cell feature = $"  {(sought ? '*' : ' ')} {reason.Feature}";
        var what = new Cell(reason.Describe(words), sought ? TextStyle.Marked : StyleOf(reason.Outcome));
        Cell Score(double score) => Cell.Number(reason.IsSparse && !hasSparseWeights ? "" : NumberText.Signed(score));
        if (reason.IsSparse && fullNames)
        {
            return reason.Terms.Select(
                (term, i) => new Cell[] { i == 0 ? feature : "", i == 0 ? what : "", Score(term.Score), term.Name }
            );
        }
        string details = string.Join("  ", reason.Terms.Select(term => Detail(term, reason)));
        return
        [
            [feature, what, Score(reason.Score), new(details, TextStyle.Faint)],
        ];
    }

    private static string Detail(Term term, Reason reason)
    {
        if (!reason.IsSparse)
        {
            return NumberText.Product(term.Value, term.Weight);
        }
        string key = Wording.Of(term.Name).Key;
        return term.Weight == 0 || reason.Terms.Length == 1 ? key : $"{key} {NumberText.Signed(term.Weight)}";
    }

    private static TextStyle StyleOf(string outcome) =>
        outcome switch
        {
            Wording.Swapped => TextStyle.Swapped,
            Wording.Kept => TextStyle.Kept,
            _ => TextStyle.Plain,
        };

    private static string WordsAt(int[] positions, string[] words) =>
        string.Join(' ', positions.Select(position => words[position]));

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
            new GapText(gap, sentence.Words, fullNames).Write(screen, inspector.Model);
        }
    }
}
