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
        int id = Math.Min(i < a.Length ? a[i].Id : int.MaxValue, j < b.Length ? b[j].Id : int.MaxValue);
        return new SparseValue(
            id,
            (i < a.Length && a[i].Id == id ? a[i++].Value : 0) - (j < b.Length && b[j].Id == id ? b[j++].Value : 0)
        );
    }
}
