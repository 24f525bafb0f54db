using System.Numerics.Tensors;
using Treeorder.Structure.Network;

namespace Treeorder.Structure.Fitting;

/// <summary>One network in training: its weights, their optimizers, and a copy of the best so far.</summary>
internal sealed class Member
{
    // Rows of a matrix that one thread updates: a cache line of the transpose.
    private const int RowsInPart = 16;

    /// <param name="vocabulary">The features that get a vector.</param>
    /// <param name="seed">Of the first weights.</param>
    /// <param name="shards">The parts in which each table is updated: a power of two.</param>
    public Member(Vocabulary vocabulary, int seed, int shards)
    {
        Weights = Parameters.Zeros<float>(vocabulary);
        // The ranges give each layer's first outputs a size below 1.
        var random = new Random(seed);
        Randomize(Weights.WordVectors, 0.05f, random);
        Randomize(Weights.Gates, 0.2f, random);
        Randomize(Weights.Roles, 0.1f, random);
        Randomize(Weights.Outputs, 0.2f, random);
        Gates = new AdamMatrix(Weights.Gates, Shape.Gates);
        Roles = new AdamMatrix(Weights.Roles, Shape.AllRoles);
        Outputs = new AdamMatrix(Weights.Outputs, Shape.Pair);
        WordVectors = Shards(Weights.WordVectors, Shape.Word, shards);
        PairVectors = Shards(Weights.PairVectors, Shape.Pair, shards);
        Kept = Parameters.Zeros<Half>(vocabulary);
    }

    public Parameters<float> Weights { get; }
    public Parameters<Half> Kept { get; }
    public AdamMatrix Gates { get; }
    public AdamMatrix Roles { get; }
    public AdamMatrix Outputs { get; }
    public AdagradShard[] WordVectors { get; }
    public AdagradShard[] PairVectors { get; }

    /// <summary>All weights, in parts that can be updated at the same time. The slowest come first.</summary>
    public IEnumerable<WeightPart> Parts() =>
        [
            .. PairVectors.Select(shard => new WeightPart(
                pass => pass.AddPairGradients(shard),
                pace => shard.Step(pace.VectorRate)
            )),
            .. WordVectors.Select(shard => new WeightPart(
                pass => pass.AddWordGradients(shard),
                pace => shard.Step(pace.VectorRate)
            )),
            .. PartsOfLayer(Roles, Shape.AllRoles, pass => pass.ByRole),
            .. PartsOfLayer(Gates, Shape.Gates, pass => pass.ByGate),
            new WeightPart(
                pass => TensorPrimitives.Add(Outputs.Gradient, pass.ByOutputWeight, Outputs.Gradient),
                pace => Outputs.Step(0, Outputs.Rows, pace.Step, pace.MatrixRate)
            ),
        ];

    public void ScaleVectors(float factor)
    {
        TensorPrimitives.Multiply(Weights.WordVectors, factor, Weights.WordVectors);
        TensorPrimitives.Multiply(Weights.PairVectors, factor, Weights.PairVectors);
    }

    public void Keep() => Parameters.Round(Weights, Kept);

    /// <summary>The parts of a matrix whose input is the words' vectors.</summary>
    private static IEnumerable<WeightPart> PartsOfLayer(AdamMatrix layer, int columns, Func<Backward, float[]> byOutput)
    {
        for (int row = 0; row < layer.Rows; row += RowsInPart)
        {
            int first = row;
            Matrix gradient = new Matrix(layer.Gradient, columns).FromRow(first);
            void Gather(Backward pass)
            {
                Matrix inputs = new Matrix(pass.Layers.Words, Shape.WordInContext).Transposed.FromRow(first);
                Kernels.MultiplyAdd(inputs, byOutput(pass), gradient, RowsInPart, pass.Input.Nodes, columns);
            }
            yield return new WeightPart(Gather, pace => layer.Step(first, RowsInPart, pace.Step, pace.MatrixRate));
        }
    }

    private static AdagradShard[] Shards(float[] table, int width, int shards) =>
        [.. Enumerable.Range(0, shards).Select(shard => new AdagradShard(table, width, shard, shards))];

    private static void Randomize(float[] table, float most, Random random)
    {
        for (int i = 0; i < table.Length; i++)
        {
            table[i] = most * ((2 * random.NextSingle()) - 1);
        }
    }
}

/// <summary>Some weights, which gather their gradient from each sentence of a batch and then take a step.</summary>
internal sealed record WeightPart(Action<Backward> Gather, Action<Pace> Step);

/// <summary>The size of a step. Steps count from 1.</summary>
internal readonly record struct Pace(long Step, float MatrixRate, float VectorRate);
