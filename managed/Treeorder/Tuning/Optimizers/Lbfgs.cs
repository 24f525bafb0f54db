using System.Numerics.Tensors;

namespace Treeorder.Tuning.Optimizers;

/// <summary>Returns a loss at a point, and overwrites the gradient.</summary>
internal delegate double Objective(float[] point, float[] gradient);

/// <summary>Limited-memory BFGS with backtracking.</summary>
internal static class Lbfgs
{
    private const int Memory = 12,
        Backtracks = 12;
    private const double SufficientDecrease = 1e-4;

    /// <summary>Stops when two steps in a row gain less than the tolerance. Curvature is a guess at the Hessian's diagonal.</summary>
    public static float[] Minimize(
        Objective objective,
        float[] start,
        float[] curvature,
        int iterations,
        double tolerance
    )
    {
        float[] point = [.. start],
            gradient = new float[start.Length];
        double loss = objective(point, gradient);
        var history = new List<Step>();
        for (int iteration = 0, stalls = 0; iteration < iterations && stalls < 2; iteration++)
        {
            float[] descent = Direction(gradient, curvature, history),
                next = new float[start.Length],
                nextGradient = new float[start.Length];
            double slope = TensorPrimitives.Dot(descent, gradient),
                nextLoss = double.NaN;
            bool accepted = false;
            float length = 1;
            for (int attempt = 0; slope > 0 && attempt < Backtracks && !accepted; attempt++, length /= 3)
            {
                TensorPrimitives.MultiplyAdd(descent, -length, point, next);
                nextLoss = objective(next, nextGradient);
                accepted = nextLoss <= loss - (SufficientDecrease * length * slope);
            }
            if (!accepted)
            {
                break;
            }
            TensorPrimitives.Subtract(next, point, point);
            TensorPrimitives.Subtract(nextGradient, gradient, gradient);
            if (TensorPrimitives.Dot(point, gradient) is > 1e-12f and float product)
            {
                history.Add(new Step(point, gradient, product));
                history.RemoveRange(0, Math.Max(0, history.Count - Memory));
            }
            stalls = loss - nextLoss < tolerance ? stalls + 1 : 0;
            (point, gradient, loss) = (next, nextGradient, nextLoss);
        }
        return point;
    }

    private static float[] Direction(float[] gradient, float[] curvature, List<Step> history)
    {
        float[] direction = [.. gradient],
            shares = new float[history.Count];
        for (int i = history.Count - 1; i >= 0; i--)
        {
            shares[i] = TensorPrimitives.Dot(history[i].Move, direction) / history[i].Product;
            TensorPrimitives.MultiplyAdd(history[i].Change, -shares[i], direction, direction);
        }
        TensorPrimitives.Divide(direction, curvature, direction);
        if (history is [.., Step last])
        {
            float[] scaled = new float[gradient.Length];
            TensorPrimitives.Divide(last.Change, curvature, scaled);
            TensorPrimitives.Multiply(direction, last.Product / TensorPrimitives.Dot(scaled, last.Change), direction);
        }
        foreach ((int i, Step step) in history.Index())
        {
            TensorPrimitives.MultiplyAdd(
                step.Move,
                shares[i] - (TensorPrimitives.Dot(step.Change, direction) / step.Product),
                direction,
                direction
            );
        }
        return direction;
    }

    private sealed record Step(float[] Move, float[] Change, float Product);
}
