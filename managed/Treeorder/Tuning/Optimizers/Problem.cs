using System.Numerics.Tensors;
using Treeorder.Metrics;

namespace Treeorder.Tuning.Optimizers;

/// <summary>
/// What an optimiser works on: candidate lists whose dense columns have unit variance within a list.
/// SparseShare gives, for each sparse offset, the share of the lists in which its feature varies.
/// </summary>
internal sealed record Problem(CandidateList[] Lists, int Columns, float[] SparseShare, int Threads)
{
    // Work is cut the same way for any thread count, so that sums round the same way.
    public const int Chunks = 16;

    private const int SpreadRank = 10;

    public int Size => Columns + SparseShare.Length;

    public int LongestList => Lists.Max(list => list.Count);

    public double ReferenceWords => Math.Max(1, Lists.Sum(list => list.Stats[0].ReferenceLength));

    /// <summary>Calls work(chunk, first list, end of lists) for every chunk.</summary>
    public void ForEachChunk(Action<int, int, int> work) =>
        Parallel.For(0, Chunks, new ParallelOptions { MaxDegreeOfParallelism = Threads }, chunk =>
            work(chunk, (int)((long)chunk * Lists.Length / Chunks), (int)((chunk + 1L) * Lists.Length / Chunks))
        );

    /// <summary>The BLEU counts of the hypotheses that these weights choose.</summary>
    public BleuStats Choose(float[] weights)
    {
        float[] buffer = new float[LongestList];
        return BleuStats.Sum(Lists.Select(list => list.Stats[Best(list.Score(weights, buffer))]));
    }

    public static int Best(ReadOnlySpan<float> scores) => Math.Max(0, scores.IndexOf(TensorPrimitives.Max(scores)));

    /// <summary>
    /// Scales weights so that a list's best score leads its tenth best by this much, on average. Unlike a
    /// norm, that measure ignores weights that cancel out and poor hypotheses left from early rounds.
    /// </summary>
    public float[] WithSpread(float[] weights, double spread)
    {
        float[] buffer = new float[LongestList],
            top = new float[SpreadRank];
        double sum = 0;
        foreach (CandidateList list in Lists)
        {
            Array.Fill(top, float.NegativeInfinity);
            foreach (float score in list.Score(weights, buffer))
            {
                int at = SpreadRank;
                for (; at > 0 && score > top[at - 1]; at--)
                {
                    top[Math.Min(at, SpreadRank - 1)] = top[at - 1];
                }
                if (at < SpreadRank)
                {
                    top[at] = score;
                }
            }
            sum += top[0] - top[Math.Min(SpreadRank, list.Count) - 1];
        }
        // Weights on coarse features alone leave the top tied; then their length has to serve.
        double now = Math.Max(sum / Lists.Length, 0.02 * TensorPrimitives.Norm(weights.AsSpan(0, Columns)));
        return now > 0 ? Array.ConvertAll(weights, weight => (float)(weight * spread / now)) : [.. weights];
    }
}
