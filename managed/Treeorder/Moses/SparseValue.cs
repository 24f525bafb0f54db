using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Treeorder.Moses;

/// <summary>A sparse feature's number in a NameTable, and its value. Read as one long, it sorts by number.</summary>
[StructLayout(LayoutKind.Explicit)]
internal readonly record struct SparseValue([field: FieldOffset(4)] int Id, [field: FieldOffset(0)] float Value)
{
    /// <summary>One step through two sorted vectors: the lowest number not yet passed, and a's value less b's.</summary>
    public static SparseValue NextDifference(
        ReadOnlySpan<SparseValue> a,
        ref int i,
        ReadOnlySpan<SparseValue> b,
        ref int j
    )
    {
        int nextInA = i < a.Length ? a[i].Id : int.MaxValue;
        int nextInB = j < b.Length ? b[j].Id : int.MaxValue;
        int id = Math.Min(nextInA, nextInB);
        return new SparseValue(id, Take(id, a, ref i) - Take(id, b, ref j));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Take(int id, ReadOnlySpan<SparseValue> vector, ref int at)
    {
        if (at == vector.Length || vector[at].Id != id)
        {
            return 0;
        }
        at++;
        return vector[at - 1].Value;
    }
}
