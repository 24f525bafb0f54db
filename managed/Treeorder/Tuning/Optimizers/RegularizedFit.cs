using System.Numerics.Tensors;

namespace Treeorder.Tuning.Optimizers;

/// <summary>
/// Minimises a smooth loss plus two L2 penalties: one holds the dense weights near an anchor, the
/// other holds the sparse offsets near zero.
/// </summary>
internal sealed class RegularizedFit(Problem problem, float[] anchor, double densePenalty, double sparsePenalty)
{
    private const int Iterations = 60;
    private const double TolerancePerList = 1e-4;

    // Rough second derivatives of one list's loss, which only set the first step's length.
    private const double DenseCurvature = 1,
        SparseCurvature = 0.1;

    private readonly float[][] partial = [.. Enumerable.Range(0, Problem.Chunks).Select(_ => new float[problem.Size])];

    /// <summary>perScore(list, buffer) gives the loss's gradient over that list's scores.</summary>
    public void SumGradients(Func<int, float[], ReadOnlySpan<float>> perScore, float[] gradient)
    {
        int longest = problem.LongestList;
        problem.ForEachChunk(
            (chunk, first, end) =>
            {
                float[] buffer = new float[longest];
                Array.Clear(partial[chunk]);
                for (int list = first; list < end; list++)
                {
                    problem.Lists[list].AddGradient(perScore(list, buffer), partial[chunk]);
                }
            }
        );
        Array.Clear(gradient);
        Array.ForEach(partial, part => TensorPrimitives.Add(gradient, part, gradient));
    }

    public float[] Minimize(Objective loss, float[] start)
    {
        int lists = problem.Lists.Length;
        float[] curvature =
        [
            .. Enumerable.Repeat((float)(densePenalty + (DenseCurvature * lists)), problem.Columns),
            .. problem.SparseShare.Select(share => (float)(sparsePenalty + (SparseCurvature * share * lists))),
        ];
        return Lbfgs.Minimize(Penalized, start, curvature, Iterations, TolerancePerList * lists);

        double Penalized(float[] point, float[] gradient)
        {
            double total = loss(point, gradient);
            for (int i = 0; i < point.Length; i++)
            {
                (double distance, double penalty) =
                    i < problem.Columns ? (point[i] - anchor[i], densePenalty) : (point[i], sparsePenalty);
                total += penalty * distance * distance / 2;
                gradient[i] += (float)(penalty * distance);
            }
            return total;
        }
    }
}
