using System.Runtime.CompilerServices;
using Treeorder.Syntax;

namespace Treeorder.Features.Contract;

/// <summary>Sets of words, 64 to a block.</summary>
internal static unsafe class Bits
{
    public const int MostBlocks = Limits.Words / 64;

    public static int Blocks(int words) => Math.Max(1, (words + 63) / 64);

    public static bool Has(ulong* set, int word) => ((set[word >> 6] >> word) & 1) != 0;

    /// <summary>The part of the span start..end that lies in one block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong OfSpan(int start, int end, int block) =>
        Below(end + 1 - (block * 64)) & ~Below(start - (block * 64));

    /// <summary>For each word in turn, the set of itself and its descendants.</summary>
    public static ulong[] Subtrees(DependencyTree tree)
    {
        int blocks = Blocks(tree.Count);
        ulong[] sets = new ulong[tree.Count * blocks];
        for (int i = tree.Count - 1; i >= 0; i--)
        {
            int word = tree.TopDown[i],
                head = tree.Heads[word];
            sets[(word * blocks) + (word >> 6)] |= 1UL << word;
            for (int block = 0; head >= 0 && block < blocks; block++)
            {
                sets[(head * blocks) + block] |= sets[(word * blocks) + block];
            }
        }
        return sets;
    }

    // The lowest bits, for a count of any sign and size, without a branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Below(long count) =>
        (((1UL << (int)count) - 1) | (ulong)((63 - count) >> 63)) & ~(ulong)(count >> 63);
}
