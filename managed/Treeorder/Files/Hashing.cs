using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Treeorder.Files;

/// <summary>Stable 64-bit keys. Models store them, so they must never change.</summary>
internal static class Hashing
{
    public static ulong Of(ReadOnlySpan<char> text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text));

    public static ulong Mix(ulong key, ulong part)
    {
        ulong mixed = ((key * 0x9E3779B97F4A7C15) ^ part) * 0xD6E8FEB86659FD93;
        return mixed ^ (mixed >> 32);
    }
}
