using System.Runtime.InteropServices;

namespace Treeorder.Moses;

/// <summary>A sparse feature's number in a NameTable, and its value. Read as one long, it sorts by number.</summary>
[StructLayout(LayoutKind.Explicit)]
internal readonly record struct SparseValue([field: FieldOffset(4)] int Id, [field: FieldOffset(0)] float Value);
