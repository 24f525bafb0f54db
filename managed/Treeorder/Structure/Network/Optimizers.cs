using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Treeorder.Structure.Network;

/// <summary>Adam on a matrix that every sentence touches. It keeps the transpose that the backward pass needs.</summary>
internal sealed class AdamMatrix
{
    private const float MeanDecay = 0.9f,
        SquareDecay = 0.995f,
        WeightDecay = 0.3f;

    private readonly float[] weights,
        mean,
        square;
    private readonly int columns;
    private int steps;

    public AdamMatrix(float[] weights, int columns)
    {
        (this.weights, this.columns) = (weights, columns);
        (Gradient, Transposed, mean, square) = (
            new float[weights.Length],
            new float[weights.Length],
            new float[weights.Length],
            new float[weights.Length]
        );
        Transpose();
    }

    public float[] Gradient { get; }
    public float[] Transposed { get; }

    public void Step(float rate)
    {
        steps++;
        float size = rate * MathF.Sqrt(1 - MathF.Pow(SquareDecay, steps)) / (1 - MathF.Pow(MeanDecay, steps));
        // The small constants keep the averages of an unused weight out of the slow denormal range.
        Vector256<float> tiny = Vector256.Create(1e-12f);
        for (int i = 0; i < weights.Length; i += Kernels.Lanes)
        {
            Vector256<float> gradient = Vector256.Create(Gradient, i) + tiny;
            Vector256<float> newMean = (Vector256.Create(mean, i) * MeanDecay) + (gradient * (1 - MeanDecay));
            Vector256<float> newSquare =
                (Vector256.Create(square, i) * SquareDecay) + (gradient * gradient * (1 - SquareDecay));
            (
                (Vector256.Create(weights, i) * (1 - (rate * WeightDecay)))
                - (newMean * size / Vector256.Sqrt(newSquare + tiny))
            ).CopyTo(weights, i);
            newMean.CopyTo(mean, i);
            newSquare.CopyTo(square, i);
        }
        Array.Clear(Gradient);
        Transpose();
    }

    private void Transpose()
    {
        for (int column = 0, to = 0; column < columns; column++)
        {
            for (int from = column; from < weights.Length; from += columns)
            {
                Transposed[to++] = weights[from];
            }
        }
    }
}

/// <summary>Adagrad on a table of vectors, with one accumulator a row.</summary>
internal sealed unsafe class AdagradRows(float[] table, int width)
{
    private const float Prior = 0.01f;

    private readonly float[] squares = new float[table.Length / width];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(ReadOnlySpan<int> rows, float* gradient, float rate)
    {
        float square = Kernels.Dot(gradient, gradient, width) / width;
        fixed (float* vectors = table)
        {
            foreach (int row in rows)
            {
                Kernels.AddScaled(
                    vectors + (row * width),
                    gradient,
                    -rate / MathF.Sqrt(Prior + (squares[row] += square)),
                    width
                );
            }
        }
    }
}
