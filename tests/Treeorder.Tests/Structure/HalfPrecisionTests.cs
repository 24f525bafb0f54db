using System.Runtime.Intrinsics;
using Treeorder.Structure.Network;

namespace Treeorder.Tests.Structure;

public class HalfPrecisionTests
{
    [Fact]
    public unsafe void EveryFiniteHalfIsWidenedExactly()
    {
        Half[] all =
        [
            .. Enumerable
                .Range(0, 1 << 16)
                .Select(bits => BitConverter.UInt16BitsToHalf((ushort)bits))
                .Where(Half.IsFinite),
        ];
        float[] widened = new float[all.Length];
        fixed (Half* halves = all)
        {
            for (int i = 0; i < all.Length; i += Kernels.Lanes)
            {
                Kernels.Load(halves + i).CopyTo(widened, i);
            }
        }
        Assert.Equal(Array.ConvertAll(all, half => (float)half), widened);
    }
}
