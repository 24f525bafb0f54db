using System.Numerics.Tensors;
using Treeorder.Metrics;
using Treeorder.Moses;

namespace Treeorder.Tuning.Optimizers;

/// <summary>
/// One sentence's hypotheses as the optimisers see them. Dense values lie column by column, so that
/// vector loops run across hypotheses. A weight vector is the dense columns, then the sparse offsets,
/// which it may leave out; an entry's id is its place in that vector.
/// </summary>
internal sealed class CandidateList(
    BleuStats[] stats,
    float[] dense,
    int[] rowOf,
    int[] rowStarts,
    SparseValue[] entries
)
{
    private const int StackRows = 2048;

    private float[]? counts;

    public int Count => stats.Length;

    public BleuStats[] Stats => stats;

    private int Columns { get; } = dense.Length / stats.Length;

    private int Rows => rowStarts.Length - 1;

    public ReadOnlySpan<float> Column(int column) => dense.AsSpan(column * Count, Count);

    public ReadOnlySpan<SparseValue> SparseOf(int hypothesis) => Row(rowOf[hypothesis]);

    /// <summary>One of the BLEU counts, for every hypothesis.</summary>
    public ReadOnlySpan<float> Counts(int index) => (counts ??= TransposeStats()).AsSpan(index * Count, Count);

    /// <summary>Fills and returns the start of the buffer.</summary>
    public Span<float> Score(ReadOnlySpan<float> weights, Span<float> buffer)
    {
        Span<float> scores = buffer[..Count];
        scores.Clear();
        if (weights.Length > Columns)
        {
            Span<float> rows = Rows <= StackRows ? stackalloc float[Rows] : new float[Rows];
            for (int row = 0; row < rows.Length; row++)
            {
                float sum = 0;
                foreach ((int id, float value) in Row(row))
                {
                    sum += weights[id] * value;
                }
                rows[row] = sum;
            }
            for (int i = 0; i < scores.Length; i++)
            {
                scores[i] = rows[rowOf[i]];
            }
        }
        for (int column = 0; column < Columns; column++)
        {
            if (weights[column] != 0)
            {
                TensorPrimitives.MultiplyAdd(Column(column), weights[column], scores, scores);
            }
        }
        return scores;
    }

    /// <summary>Each hypothesis's BLEU counts, weighted and summed.</summary>
    public Span<float> Gain(ReadOnlySpan<float> perCount, Span<float> buffer)
    {
        Span<float> gains = buffer[..Count];
        gains.Clear();
        for (int i = 0; i < BleuStats.Size; i++)
        {
            TensorPrimitives.MultiplyAdd(Counts(i), perCount[i], gains, gains);
        }
        return gains;
    }

    /// <summary>Turns a gradient over the hypotheses' scores into one over the weights.</summary>
    public void AddGradient(ReadOnlySpan<float> perScore, Span<float> gradient)
    {
        for (int column = 0; column < Columns; column++)
        {
            gradient[column] += TensorPrimitives.Dot(Column(column), perScore);
        }
        if (gradient.Length == Columns)
        {
            return;
        }
        Span<float> rows = Rows <= StackRows ? stackalloc float[Rows] : new float[Rows];
        for (int i = 0; i < perScore.Length; i++)
        {
            rows[rowOf[i]] += perScore[i];
        }
        for (int row = 0; row < rows.Length; row++)
        {
            float share = rows[row];
            foreach ((int id, float value) in share == 0 ? default : Row(row))
            {
                gradient[id] += share * value;
            }
        }
    }

    public CandidateList Subset(int[] hypotheses)
    {
        float[] columns = new float[Columns * hypotheses.Length];
        for (int column = 0, at = 0; column < Columns; column++)
        {
            foreach (int hypothesis in hypotheses)
            {
                columns[at++] = dense[(column * Count) + hypothesis];
            }
        }
        int[] renumbered = new int[Rows];
        List<int> starts = [0];
        List<SparseValue> kept = [];
        foreach (int row in hypotheses.Select(hypothesis => rowOf[hypothesis]).Distinct())
        {
            renumbered[row] = starts.Count - 1;
            kept.AddRange(Row(row));
            starts.Add(kept.Count);
        }
        return new CandidateList(
            Array.ConvertAll(hypotheses, i => stats[i]),
            columns,
            Array.ConvertAll(hypotheses, i => renumbered[rowOf[i]]),
            [.. starts],
            [.. kept]
        );
    }

    private ReadOnlySpan<SparseValue> Row(int row) =>
        entries.AsSpan(rowStarts[row], rowStarts[row + 1] - rowStarts[row]);

    private float[] TransposeStats()
    {
        float[] columns = new float[BleuStats.Size * Count];
        for (int i = 0; i < stats.Length; i++)
        {
            for (int k = 0; k < BleuStats.Size; k++)
            {
                columns[(k * stats.Length) + i] = stats[i][k];
            }
        }
        return columns;
    }
}
