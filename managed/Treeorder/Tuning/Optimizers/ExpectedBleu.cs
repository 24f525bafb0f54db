using System.Numerics.Tensors;
using Treeorder.Metrics;

namespace Treeorder.Tuning.Optimizers;

/// <summary>
/// Maximises the corpus BLEU of the counts expected under a softmax over each list (Rosti and others,
/// 2010). It is smooth like PRO, and sees the brevity penalty like MERT.
/// </summary>
internal static class ExpectedBleu
{
    private const double Spread = 2,
        TrustPerWord = 0.002;

    // Exponentials below this would be denormal numbers further on, which are very slow.
    private const float LeastExponent = -30;

    public static float[] Fit(Problem problem, float[] start, double sparsePenalty)
    {
        start = problem.WithSpread(start, Spread);
        double words = problem.ReferenceWords;
        var fit = new RegularizedFit(problem, start, TrustPerWord * words, sparsePenalty);
        float[][] posteriors = NewPosteriors(problem);
        float[] perCount = new float[BleuStats.Size];
        return fit.Minimize(
            (weights, gradient) =>
            {
                double loss = SmoothBleu.Log(Expect(problem, weights, posteriors), -words, perCount);
                fit.SumGradients(
                    (list, buffer) =>
                    {
                        Span<float> losses = problem.Lists[list].Gain(perCount, buffer);
                        TensorPrimitives.AddMultiply(
                            losses,
                            -TensorPrimitives.Dot(losses, posteriors[list]),
                            posteriors[list],
                            losses
                        );
                        return losses;
                    },
                    gradient
                );
                return loss;
            },
            start
        );
    }

    /// <summary>The expected BLEU counts of the corpus.</summary>
    public static double[] Expect(Problem problem, float[] weights) => Expect(problem, weights, NewPosteriors(problem));

    private static float[][] NewPosteriors(Problem problem) =>
        Array.ConvertAll(problem.Lists, list => new float[list.Count]);

    private static double[] Expect(Problem problem, float[] weights, float[][] posteriors)
    {
        double[][] partial = new double[Problem.Chunks][];
        problem.ForEachChunk(
            (chunk, first, end) =>
            {
                double[] counts = partial[chunk] = new double[BleuStats.Size];
                for (int list = first; list < end; list++)
                {
                    Span<float> posterior = problem.Lists[list].Score(weights, posteriors[list]);
                    TensorPrimitives.Subtract(posterior, TensorPrimitives.Max<float>(posterior), posterior);
                    TensorPrimitives.Max(posterior, LeastExponent, posterior);
                    TensorPrimitives.Exp(posterior, posterior);
                    TensorPrimitives.Multiply(posterior, 1 / TensorPrimitives.Sum(posterior), posterior);
                    for (int i = 0; i < counts.Length; i++)
                    {
                        counts[i] += TensorPrimitives.Dot(problem.Lists[list].Counts(i), posterior);
                    }
                }
            }
        );
        return [.. Enumerable.Range(0, BleuStats.Size).Select(i => partial.Sum(counts => counts[i]))];
    }
}
