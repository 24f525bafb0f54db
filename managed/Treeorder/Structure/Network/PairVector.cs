using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Treeorder.Structure.Network;

/// <summary>The Shape.Pair numbers of a pair's hidden layer, held in registers while its many terms are added.</summary>
internal unsafe struct PairVector
{
    private Floats a,
        b,
        c,
        d,
        e,
        f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<T>(T* row)
        where T : unmanaged
    {
        a += Kernels.Load(row);
        b += Kernels.Load(row + Kernels.Lanes);
        c += Kernels.Load(row + (2 * Kernels.Lanes));
        d += Kernels.Load(row + (3 * Kernels.Lanes));
        e += Kernels.Load(row + (4 * Kernels.Lanes));
        f += Kernels.Load(row + (5 * Kernels.Lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void StoreRectified(float* row)
    {
        Vector256.MaxNative(a, Floats.Zero).Store(row);
        Vector256.MaxNative(b, Floats.Zero).Store(row + Kernels.Lanes);
        Vector256.MaxNative(c, Floats.Zero).Store(row + (2 * Kernels.Lanes));
        Vector256.MaxNative(d, Floats.Zero).Store(row + (3 * Kernels.Lanes));
        Vector256.MaxNative(e, Floats.Zero).Store(row + (4 * Kernels.Lanes));
        Vector256.MaxNative(f, Floats.Zero).Store(row + (5 * Kernels.Lanes));
    }
}
