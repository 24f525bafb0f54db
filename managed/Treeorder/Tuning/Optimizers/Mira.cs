using System.Numerics.Tensors;
using Treeorder.Metrics;
using Treeorder.Moses;

namespace Treeorder.Tuning.Optimizers;

/// <summary>Batch k-best MIRA (Cherry and Foster, 2012): hope and fear updates against a decaying background corpus, averaged.</summary>
internal sealed class Mira
{
    private const int Epochs = 15;
    private const double Spread = 2,
        LargestStep = 0.003,
        Decay = 0.999;

    private readonly Problem problem;
    private readonly float[] weights,
        scores,
        gains,
        mixed,
        perCount = new float[BleuStats.Size];
    private readonly double[] background = new double[BleuStats.Size];

    // The average of all visited points is the last point less these sums over the visits, which keeps an update sparse.
    private readonly double[] datedUpdates;
    private readonly double sparseRate;
    private long visits;

    private Mira(Problem problem, float[] start, double sparsePenalty)
    {
        this.problem = problem;
        weights = problem.WithSpread(start, Spread);
        (scores, gains, mixed) = (
            new float[problem.LongestList],
            new float[problem.LongestList],
            new float[problem.LongestList]
        );
        datedUpdates = new double[weights.Length];
        BleuStats chosen = problem.Choose(weights);
        for (int i = 0; i < background.Length; i++)
        {
            background[i] = chosen[i] / (1 - Decay) / problem.Lists.Length;
        }
        // Stopping early regularises: steps that add up to 1/penalty act much like that L2 penalty.
        Array.Clear(weights, problem.Columns, problem.SparseShare.Length);
        sparseRate = 2 / (sparsePenalty * Epochs * LargestStep);
    }

    public static float[] Fit(Problem problem, float[] start, double sparsePenalty, int seed)
    {
        var mira = new Mira(problem, start, sparsePenalty);
        var random = new Random(seed);
        CandidateList[] order = [.. problem.Lists];
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            random.Shuffle(order);
            Array.ForEach(order, mira.Visit);
        }
        return [.. mira.weights.Select((weight, i) => (float)(weight - (mira.datedUpdates[i] / mira.visits)))];
    }

    private void Visit(CandidateList list)
    {
        // One sentence hardly moves the background's BLEU, so its gain is linear in its counts.
        SmoothBleu.Log(background, background[^1], perCount);
        Span<float> gain = list.Gain(perCount, gains),
            score = list.Score(weights, scores),
            sum = mixed.AsSpan(0, list.Count);
        TensorPrimitives.Add(score, gain, sum);
        int hope = Problem.Best(sum);
        TensorPrimitives.Subtract(score, gain, sum);
        int fear = Problem.Best(sum),
            best = Problem.Best(score);
        if (gain[hope] > gain[fear] && sum[fear] - sum[hope] is > 0 and float loss)
        {
            Update(list, hope, fear, loss);
        }
        // The model's own choices fill the background, so that it shows the length that decoding would give.
        for (int i = 0; i < background.Length; i++)
        {
            background[i] = (Decay * background[i]) + list.Stats[best][i];
        }
        visits++;
    }

    private void Update(CandidateList list, int hope, int fear, double loss)
    {
        double squares = 0;
        for (int column = 0; column < problem.Columns; column++)
        {
            squares += Math.Pow(list.Column(column)[hope] - list.Column(column)[fear], 2);
        }
        bool sparse = problem.Size > problem.Columns;
        squares += sparse ? sparseRate * SquaredDistance(list.SparseOf(hope), list.SparseOf(fear)) : 0;
        double step = Math.Min(LargestStep, loss / squares);
        for (int column = 0; column < problem.Columns; column++)
        {
            Move(column, step * (list.Column(column)[hope] - list.Column(column)[fear]));
        }
        foreach ((int hypothesis, int sign) in sparse ? [(hope, 1), (fear, -1)] : (ReadOnlySpan<(int, int)>)[])
        {
            foreach ((int id, float value) in list.SparseOf(hypothesis))
            {
                Move(id, sign * step * sparseRate * value);
            }
        }
    }

    private void Move(int index, double change)
    {
        weights[index] += (float)change;
        datedUpdates[index] += visits * change;
    }

    private static double SquaredDistance(ReadOnlySpan<SparseValue> a, ReadOnlySpan<SparseValue> b)
    {
        double sum = 0;
        for (int i = 0, j = 0; i < a.Length || j < b.Length; )
        {
            float difference = SparseValue.NextDifference(a, ref i, b, ref j).Value;
            sum += difference * difference;
        }
        return sum;
    }
}
