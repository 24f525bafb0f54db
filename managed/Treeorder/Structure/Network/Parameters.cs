using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Treeorder.Files;

namespace Treeorder.Structure.Network;

/// <summary>One network's weights. Matrices have a row for each input. Files hold them at half precision.</summary>
internal sealed class Parameters(Vocabulary vocabulary)
{
    // Few enough numbers to stay in the cache until they are converted.
    private const int ReadAtOnce = 1 << 14;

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
        var buffer = new Half[ReadAtOnce];
        foreach (float[] table in parameters.Tables)
        {
            if (reader.ReadCount(sizeof(ushort)) != table.Length)
            {
                throw new InvalidDataException("a table has the wrong size");
            }
            for (int start = 0; start < table.Length; start += buffer.Length)
            {
                Span<Half> stored = buffer.AsSpan(0, Math.Min(buffer.Length, table.Length - start));
                reader.ReadExactly(MemoryMarshal.AsBytes(stored));
                TensorPrimitives.ConvertToSingle(stored, table.AsSpan(start));
            }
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
