using System.Numerics.Tensors;
using Treeorder.Files;

namespace Treeorder.Structure.Network;

/// <summary>One network's weights. Matrices have a row for each input.</summary>
internal sealed class Parameters(int wordRows, int pairRows)
{
    public float[] WordVectors { get; } = new float[wordRows * Shape.Word];
    public float[] PairVectors { get; } = new float[pairRows * Shape.Pair];
    public float[] Gates { get; } = new float[Shape.Word * Shape.Gates];
    public float[] Roles { get; } = new float[Shape.WordInContext * Shape.Roles * Shape.Pair];

    /// <summary>A row for each output.</summary>
    public float[] Outputs { get; } = new float[Shape.Outputs * Shape.Pair];

    private float[][] All => [WordVectors, PairVectors, Gates, Roles, Outputs];

    public static Parameters Read(BinaryReader reader, Vocabulary vocabulary)
    {
        var parameters = new Parameters(vocabulary.WordRows.Count, vocabulary.PairRows.Count);
        foreach (float[] table in parameters.All)
        {
            Half[] stored = reader.ReadArray<Half>();
            TensorPrimitives.ConvertToSingle(
                stored.Length == table.Length ? stored : throw new InvalidDataException("a table has the wrong size"),
                table
            );
        }
        return parameters;
    }

    public void Write(BinaryWriter writer) => Array.ForEach(All, table => writer.WriteArray<Half>(Halves(table)));

    /// <summary>So that a model gives the same scores before and after it is saved.</summary>
    public void RoundAsStored() => Array.ForEach(All, table => TensorPrimitives.ConvertToSingle(Halves(table), table));

    private static Half[] Halves(float[] table)
    {
        var halves = new Half[table.Length];
        TensorPrimitives.ConvertToHalf(table, halves);
        return halves;
    }
}
