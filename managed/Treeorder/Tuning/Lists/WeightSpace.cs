using Treeorder.Moses;
using Treeorder.Tuning.Optimizers;

namespace Treeorder.Tuning.Lists;

/// <summary>
/// Weights as the tuner holds them. A sparse weight is its starting value (the prior) times one scale
/// for its group, plus an offset. Columns are the dense weights and then those scales; offsets go by name number.
/// </summary>
internal sealed record TunedWeights(double[] Columns, double[] Offsets);

/// <summary>Turns a pool into a Problem, and maps weights to that problem's vectors and back.</summary>
internal sealed class WeightSpace
{
    // An offset that only one sentence speaks for can do nothing but memorise it.
    private const int LeastSentences = 2;

    private readonly HypothesisPool pool;
    private readonly (int Group, double Weight)[] priors;
    private readonly int denseCount,
        columnCount;
    private readonly double[] deviations;
    private readonly int[] varying,
        offsetIds;

    public WeightSpace(HypothesisPool pool, SparsePrior prior, bool offsets, int threads)
    {
        this.pool = pool;
        (denseCount, columnCount) = (pool.DenseCount, pool.DenseCount + prior.Groups.Length);
        priors = [.. Enumerable.Range(0, pool.SparseNames.Count).Select(id => prior.Find(pool.SparseNames[id]))];
        float[][] priorScores = [.. pool.Sentences.Select(PriorScores)];
        deviations = Deviations(priorScores);
        varying = [.. Enumerable.Range(0, columnCount).Where(Varies)];

        int[] sentences = offsets ? CountSentences() : new int[priors.Length];
        offsetIds =
        [
            .. Enumerable
                .Range(0, sentences.Length)
                .Where(id => sentences[id] >= Math.Min(LeastSentences, pool.Sentences.Count)),
        ];
        int[] places = new int[sentences.Length];
        Array.Fill(places, -1);
        foreach ((int index, int id) in offsetIds.Index())
        {
            places[id] = varying.Length + index;
        }
        var lists = new CandidateList[pool.Sentences.Count];
        Parallel.For(0, lists.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, i =>
            lists[i] = ToList(pool.Sentences[i], priorScores[i], places)
        );
        Problem = new Problem(
            lists,
            varying.Length,
            [.. offsetIds.Select(id => (float)sentences[id] / lists.Length)],
            threads
        );
    }

    public Problem Problem { get; }

    /// <summary>Whether the column differs between two hypotheses of any sentence. If not, its weight cannot be tuned.</summary>
    public bool Varies(int column) => deviations[column] > 0;

    /// <summary>The vector's length is arbitrary, and chosen to keep any weights within a float's range.</summary>
    public float[] ToVector(TunedWeights weights)
    {
        double[] vector =
        [
            .. varying.Select(column => weights.Columns[column] * deviations[column]),
            .. offsetIds.Select(id => weights.Offsets.ElementAtOrDefault(id)),
        ];
        double largest = vector.Select(Math.Abs).DefaultIfEmpty().Max();
        return Array.ConvertAll(vector, value => largest > 0 ? (float)(value / largest) : 0);
    }

    /// <summary>Scaled so that the varying dense weights have the given L1 norm. The other columns keep their previous weights.</summary>
    public TunedWeights FromVector(float[] vector, TunedWeights previous, double norm)
    {
        double now = varying
                .Select((column, i) => column < denseCount ? Math.Abs(vector[i] / deviations[column]) : 0)
                .Sum(),
            scale = now > 0 ? norm / now : 1;
        var weights = new TunedWeights([.. previous.Columns], new double[priors.Length]);
        for (int i = 0; i < vector.Length; i++)
        {
            if (i < varying.Length)
            {
                weights.Columns[varying[i]] = scale * vector[i] / deviations[varying[i]];
            }
            else
            {
                weights.Offsets[offsetIds[i - varying.Length]] = scale * vector[i];
            }
        }
        return weights;
    }

    // Row by row, each group's score under the prior.
    private float[] PriorScores(PooledSentence sentence)
    {
        int groups = columnCount - denseCount;
        float[] scores = new float[sentence.RowCount * groups];
        for (int row = 0; groups > 0 && row < sentence.RowCount; row++)
        {
            foreach ((int id, float value) in sentence.Row(row))
            {
                scores[(row * groups) + priors[id].Group] += (float)(priors[id].Weight * value);
            }
        }
        return scores;
    }

    private void CopyColumn(PooledSentence sentence, float[] priorScores, int column, double scale, Span<float> values)
    {
        ReadOnlySpan<float> dense = sentence.Dense;
        ReadOnlySpan<int> rowOf = sentence.RowOf;
        for (int i = 0, groups = columnCount - denseCount; i < values.Length; i++)
        {
            values[i] = (float)(
                scale
                * (
                    column < denseCount
                        ? dense[(i * denseCount) + column]
                        : priorScores[(rowOf[i] * groups) + column - denseCount]
                )
            );
        }
    }

    private double[] Deviations(float[][] priorScores)
    {
        double[] variances = new double[columnCount];
        float[] buffer = new float[pool.Sentences.Max(sentence => sentence.Count)];
        foreach ((int index, PooledSentence sentence) in pool.Sentences.Index())
        {
            Span<float> values = buffer.AsSpan(0, sentence.Count);
            for (int column = 0; column < columnCount; column++)
            {
                CopyColumn(sentence, priorScores[index], column, 1, values);
                double sum = 0,
                    squares = 0;
                foreach (double value in values)
                {
                    (sum, squares) = (sum + value, squares + (value * value));
                }
                variances[column] += (squares - (sum * sum / values.Length)) / values.Length;
            }
        }
        return Array.ConvertAll(variances, variance => Math.Sqrt(Math.Max(0, variance) / pool.Sentences.Count));
    }

    private int[] CountSentences()
    {
        int[] counts = new int[priors.Length],
            lastSeen = new int[priors.Length];
        foreach ((int index, PooledSentence sentence) in pool.Sentences.Index())
        {
            foreach (SparseValue entry in sentence.Entries)
            {
                counts[entry.Id] += lastSeen[entry.Id] <= index ? 1 : 0;
                lastSeen[entry.Id] = index + 1;
            }
        }
        return counts;
    }

    private CandidateList ToList(PooledSentence sentence, float[] priorScores, int[] places)
    {
        float[] dense = new float[varying.Length * sentence.Count];
        foreach ((int index, int column) in varying.Index())
        {
            CopyColumn(
                sentence,
                priorScores,
                column,
                1 / deviations[column],
                dense.AsSpan(index * sentence.Count, sentence.Count)
            );
        }
        int[] rowStarts = new int[sentence.RowCount + 1];
        var entries = new SparseValue[offsetIds.Length == 0 ? 0 : sentence.Entries.Length];
        for (int row = 0, count = 0; entries.Length > 0 && row < sentence.RowCount; rowStarts[++row] = count)
        {
            foreach ((int id, float value) in sentence.Row(row))
            {
                entries[count] = new SparseValue(places[id], value);
                count += places[id] >= 0 ? 1 : 0;
            }
        }
        return new CandidateList(sentence.Stats.ToArray(), dense, sentence.RowOf.ToArray(), rowStarts, entries);
    }
}
