using System.Runtime.CompilerServices;
using Treeorder.Syntax;

namespace Treeorder.Features;

/// <summary>
/// The best score that the untranslated pairs can still get, except that an untranslated ancestor of a covered word
/// goes before its relatives. The empty hypothesis counts as 0, so the changes of a whole translation sum to zero.
/// </summary>
internal sealed unsafe class SwapFutureCost
{
    private const int Untouched = 0, Started = 1, Covered = 2, Statuses = 3;

    private readonly int[] heads, topDown;
    private readonly RelatedPair[] pairs;

    // For each pair, its value under each status of its first and second word.
    private readonly float[] values;

    // A search meets the same few coverages again and again. Unused slots rightly give the empty coverage 0.
    private readonly ulong[] cachedCoverages;
    private readonly float[] cachedCosts;
    private readonly int blocks, slotShift;

    /// <param name="tree">The sentence.</param>
    /// <param name="pairs">Its related pairs.</param>
    /// <param name="first">At [a * words + b], the score of translating a before b.</param>
    public SwapFutureCost(DependencyTree tree, RelatedPair[] pairs, float[] first)
    {
        (heads, topDown, this.pairs, blocks) = (tree.Heads, tree.TopDown, pairs, Bits.Blocks(tree.Count));
        values = new float[pairs.Length * Statuses * Statuses];
        foreach ((int i, (int a, int b, bool isSibling)) in pairs.Index())
        {
            float aFirst = first[(a * tree.Count) + b], bFirst = first[(b * tree.Count) + a], best = Math.Max(aFirst, bFirst);
            values[Index(i, Untouched, Untouched)] = best;
            values[Index(i, Started, Untouched)] = aFirst;
            values[Index(i, Untouched, Started)] = bFirst;
            values[Index(i, Started, Started)] = isSibling ? best : bFirst;
        }
        int slotBits = Math.Min(tree.Count + 1, tree.Count <= 16 ? 11 : 13);
        (cachedCoverages, cachedCosts, slotShift) = (new ulong[blocks << slotBits], new float[1 << slotBits], 64 - slotBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Of(ulong* coverage)
    {
        int slot = (int)((coverage[0] * 0x9E3779B97F4A7C15) >> slotShift);
        return blocks == 1 && cachedCoverages[slot] == coverage[0] ? cachedCosts[slot] : Look(coverage);
    }

    private float Look(ulong* coverage)
    {
        var key = new ReadOnlySpan<ulong>(coverage, blocks);
        ulong hash = 0;
        foreach (ulong block in key)
        {
            hash = (hash ^ (hash >> 32) ^ block) * 0x9E3779B97F4A7C15;
        }
        int slot = (int)(hash >> slotShift);
        Span<ulong> cached = cachedCoverages.AsSpan(slot * blocks, blocks);
        if (!key.SequenceEqual(cached))
        {
            key.CopyTo(cached);
            cachedCosts[slot] = key.ContainsAnyExcept(0UL) ? Compute(coverage) : 0;
        }
        return cachedCosts[slot];
    }

    private float Compute(ulong* coverage)
    {
        // Slot 0 stands for the point above the roots.
        Span<byte> status = stackalloc byte[heads.Length + 1];
        for (int i = topDown.Length - 1; i >= 0; i--)
        {
            int word = topDown[i];
            byte own = status[word + 1] = Bits.Has(coverage, word) ? (byte)Covered : status[word + 1];
            status[heads[word] + 1] |= (byte)(own != Untouched ? Started : Untouched);
        }
        float cost = 0;
        for (int i = 0; i < pairs.Length; i++)
        {
            cost += values[Index(i, status[pairs[i].First + 1], status[pairs[i].Second + 1])];
        }
        return cost;
    }

    private static int Index(int pair, int first, int second) => (((pair * Statuses) + first) * Statuses) + second;
}
