using System.Numerics.Tensors;

namespace Treeorder.Tuning.Optimizers;

/// <summary>Minimum error rate training (Och, 2003) of the dense columns, along every axis and some random directions.</summary>
internal static class Mert
{
    private const int Sweeps = 50;
    private const double LeastGain = 0.01,
        RestartNoise = 0.3;

    // Points have length 1. On a narrower plateau, rounding would decide which side a weight falls on.
    private const double NarrowestPlateau = 1e-5;

    public static float[] Fit(Problem problem, float[] start, int restarts, int randomDirections, int seed)
    {
        // Steps along single lines climb slowly where features are correlated, so restarts scatter around the smooth optimum.
        float[] center = restarts == 0 ? start : Unit(ExpectedBleu.Fit(problem, start, 0));
        var results = new (float[] Point, double Bleu)[restarts + 1];
        Parallel.For(0, results.Length, new ParallelOptions { MaxDegreeOfParallelism = problem.Threads }, run =>
        {
            var random = new Random(unchecked((seed * 7919) + run));
            float[] point =
                run == 0
                    ? Unit(start)
                    : Step(
                        center,
                        RandomDirection(problem.Columns, random),
                        RestartNoise * (run - 1) / Math.Max(1, restarts - 1)
                    );
            results[run] = Climb(problem, point, randomDirections, random);
        });
        return results.MaxBy(result => result.Bleu).Point;
    }

    public static float[] Axis(int size, int axis) => [.. Enumerable.Range(0, size).Select(i => i == axis ? 1f : 0f)];

    private static (float[], double) Climb(Problem problem, float[] point, int randomDirections, Random random)
    {
        var search = new LineSearch(problem);
        double bleu = search.MoveTo(point),
            before = double.NegativeInfinity;
        for (int sweep = 0; sweep < Sweeps && bleu - before > LeastGain; sweep++)
        {
            before = bleu;
            float[][] directions =
            [
                .. Enumerable
                    .Range(0, problem.Columns + randomDirections)
                    .Select(i =>
                        i < problem.Columns ? Axis(problem.Columns, i) : RandomDirection(problem.Columns, random)
                    ),
            ];
            random.Shuffle(directions);
            foreach (float[] direction in directions)
            {
                if (Highest(search.Along(direction), bleu) is not { } plateau)
                {
                    continue;
                }
                float[] next = Step(point, direction, plateau.Middle);
                double reached = search.MoveTo(next);
                (point, bleu) = reached > bleu ? (next, reached) : (point, search.MoveTo(point));
            }
        }
        return (point, bleu);
    }

    private static Plateau? Highest(ReadOnlySpan<Plateau> plateaus, double toBeat)
    {
        Plateau? best = null;
        foreach (Plateau plateau in plateaus)
        {
            if (plateau.Bleu > toBeat && plateau.To - plateau.From > NarrowestPlateau * (1 + Math.Abs(plateau.Middle)))
            {
                (best, toBeat) = (plateau, plateau.Bleu);
            }
        }
        return best;
    }

    private static float[] Step(float[] point, float[] direction, double length) =>
        Unit([.. point.Zip(direction, (from, along) => (float)(from + (length * along)))]);

    private static float[] RandomDirection(int size, Random random) =>
        Unit([.. Enumerable.Range(0, size).Select(_ => random.NextSingle() - random.NextSingle())]);

    private static float[] Unit(float[] vector) =>
        TensorPrimitives.Norm(vector) is > 0 and float length
            ? Array.ConvertAll(vector, value => value / length)
            : vector;
}
