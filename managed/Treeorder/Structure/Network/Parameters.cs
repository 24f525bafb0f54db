using System.Numerics.Tensors;
using Treeorder.Files;

namespace Treeorder.Structure.Network;

/// <summary>One network's weights. Matrices have a row for each input. Files hold them at half precision.</summary>
internal sealed class Parameters(Vocabulary vocabulary)
{
    public float[] WordVectors { get; } = new float[vocabulary.WordRows * Shape.Word];
    public float[] PairVectors { get; } = new float[vocabulary.PairRows * Shape.Pair];
    public float[] Gates { get; } = new float[Shape.Word * Shape.Gates];
    public float[] Roles { get; } = new float[Shape.WordInContext * Shape.AllRoles];

    /// <summary>A row for each output.</summary>
    public float[] Outputs { get; } = new float[Shape.Outputs * Shape.Pair];

    public float[][] Tables => [WordVectors, PairVectors, Gates, Roles, Outputs];

    public static Parameters Read(BinaryReader reader, Vocabulary vocabulary)
    {
        var parameters = new Parameters(vocabulary);
        foreach (float[] table in parameters.Tables)
        {
            Half[] stored = reader.ReadArray<Half>();
            if (stored.Length != table.Length)
            {
                throw new InvalidDataException("a table has the wrong size");
            }
            TensorPrimitives.ConvertToSingle(stored, table);
        }
        return parameters;
    }

    public void Write(BinaryWriter writer)
    {
        foreach (float[] table in Tables)
        {
            var halves = new Half[table.Length];
            TensorPrimitives.ConvertToHalf(table, halves);
            writer.WriteArray<Half>(halves);
        }
    }
}
