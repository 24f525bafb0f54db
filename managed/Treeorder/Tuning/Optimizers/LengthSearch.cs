using System.Numerics.Tensors;

namespace Treeorder.Tuning.Optimizers;

/// <summary>Sets the output's length by corpus BLEU, which an optimiser of another loss gets wrong: PRO comes out short.</summary>
internal static class LengthSearch
{
    // BLEU is averaged over this many plateaus for each list, on either side: its peaks are noise, and its trend is not.
    private const double WindowPerList = 0.04;
    private const double LeastCorrelation = 0.9;

    public static float[] Adjust(Problem problem, float[] weights)
    {
        if (WordPenaltyColumn(problem) is not { } column)
        {
            return weights;
        }
        var search = new LineSearch(problem);
        search.MoveTo(weights);
        ReadOnlySpan<Plateau> plateaus = search.Along(Mert.Axis(problem.Columns, column));
        double[] sums = new double[plateaus.Length + 1];
        for (int i = 0; i < plateaus.Length; i++)
        {
            // Shortness is charged twice: a list holds few good longer translations, so it rates short output better than a decoder finds it.
            sums[i + 1] = sums[i] + (plateaus[i].Bleu * Math.Min(1, plateaus[i].LengthRatio));
        }
        int window = (int)(WindowPerList * problem.Lists.Length);
        (double Bleu, double Nearness, double Step) best = (double.NegativeInfinity, 0, 0);
        for (int i = 0; i < plateaus.Length; i++)
        {
            int from = Math.Max(0, i - window),
                to = Math.Min(plateaus.Length, i + window + 1);
            double step = plateaus[i].From < 0 && plateaus[i].To > 0 ? 0 : plateaus[i].Middle;
            (double, double, double) candidate = (
                Math.Round((sums[to] - sums[from]) / (to - from), 6),
                -Math.Abs(step),
                step
            );
            best = candidate.CompareTo(best) > 0 ? candidate : best;
        }
        float[] adjusted = [.. weights];
        adjusted[column] += (float)best.Step;
        return adjusted;
    }

    // Found by what it does, since a list may call it anything.
    private static int? WordPenaltyColumn(Problem problem)
    {
        double[] products = new double[problem.Columns],
            squares = new double[problem.Columns];
        double lengthSquares = 0;
        float[] lengthBuffer = new float[problem.LongestList],
            valueBuffer = new float[problem.LongestList];
        foreach (CandidateList list in problem.Lists)
        {
            Span<float> lengths = Centered(list.Counts(1), lengthBuffer);
            lengthSquares += TensorPrimitives.SumOfSquares(lengths);
            for (int column = 0; column < problem.Columns; column++)
            {
                Span<float> values = Centered(list.Column(column), valueBuffer);
                products[column] += TensorPrimitives.Dot(values, lengths);
                squares[column] += TensorPrimitives.SumOfSquares(values);
            }
        }
        (int best, double correlation) = products
            .Select((product, i) => Math.Abs(product) / Math.Sqrt(squares[i] * lengthSquares))
            .Index()
            .DefaultIfEmpty()
            .MaxBy(pair => pair.Item);
        return correlation >= LeastCorrelation ? best : null;
    }

    private static Span<float> Centered(ReadOnlySpan<float> values, float[] buffer)
    {
        TensorPrimitives.Subtract(values, TensorPrimitives.Sum(values) / values.Length, buffer);
        return buffer.AsSpan(0, values.Length);
    }
}
