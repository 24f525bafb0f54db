using Treeorder.Inspection;

namespace Treeorder.Cli.Reports;

/// <summary>One row for each firing, or for each feature that differs between two hypotheses.</summary>
internal static class InspectionTsv
{
    public static void WriteSteps(TextWriter writer, Inspector inspector)
    {
        Tsv.Row(
            writer,
            "sentence",
            "hypothesis",
            "rank",
            "step",
            "start",
            "end",
            "source",
            "target",
            "future_cost",
            "feature",
            "kind",
            "name",
            "first",
            "second",
            "first_word",
            "second_word",
            "value",
            "weight",
            "score"
        );
        foreach (ExplainedSentence sentence in inspector.Explain())
        {
            foreach ((int index, ExplainedHypothesis hypothesis) in sentence.Hypotheses.Index())
            {
                WriteSteps(writer, sentence, index + 1, hypothesis);
            }
        }
    }

    public static void WriteComparisons(TextWriter writer, Inspector inspector)
    {
        Tsv.Row(
            writer,
            "sentence",
            "first_location",
            "second_location",
            "name",
            "first",
            "second",
            "weight",
            "lead",
            "share"
        );
        foreach (ExplainedSentence sentence in inspector.Explain())
        {
            foreach ((int other, ScoreGap gap) in inspector.Compare(sentence))
            {
                Array.ForEach(gap.Rows, row =>
                    Tsv.Row(
                        writer,
                        sentence.Number,
                        sentence.Hypotheses[0].Hypothesis.Location,
                        sentence.Hypotheses[other].Hypothesis.Location,
                        row.Name,
                        row.First,
                        row.Second,
                        row.Weight,
                        row.Lead,
                        gap.Share(row)
                    )
                );
            }
        }
    }

    private static void WriteSteps(
        TextWriter writer,
        ExplainedSentence sentence,
        int number,
        ExplainedHypothesis hypothesis
    )
    {
        object?[] Pair(int first, int second) =>
            [
                first,
                second < 0 ? null : second,
                first < 0 ? null : sentence.Words[first],
                second < 0 ? null : sentence.Words[second],
            ];
        int last = -1;
        foreach ((int index, ExplainedStep step) in hypothesis.Steps.Index())
        {
            object?[] phrase =
            [
                sentence.Number,
                number,
                hypothesis.Hypothesis.Rank > 0 ? hypothesis.Hypothesis.Rank : null,
                index + 1,
                step.Start,
                step.End,
                string.Join(' ', sentence.Words[step.Start..(step.End + 1)]),
                hypothesis.Target.Length == 0
                    ? null
                    : string.Join(' ', step.Targets.Select(word => hypothesis.Target[word])),
                step.FutureCost,
            ];
            foreach (Reason reason in step.Reasons)
            {
                Array.ForEach(reason.Terms, term =>
                    Tsv.Row(
                        writer,
                        [
                            .. phrase,
                            reason.Feature,
                            reason.Kind,
                            term.Name,
                            .. Pair(reason.First, reason.Second),
                            term.Value,
                            term.Weight,
                            term.Score,
                        ]
                    )
                );
            }
            // A structure model has listed the edges already, with their scores.
            foreach (int word in sentence.Edges is null ? step.Path : [])
            {
                Tsv.Row(writer, [.. phrase, null, "edge", null, .. Pair(last, word), null, null, null]);
                last = word;
            }
        }
    }
}
