using System.Runtime.CompilerServices;
using Treeorder.Features.Contract;
using Treeorder.Syntax;

namespace Treeorder.Features.Parts;

/// <summary>The future cost of a long sentence, by its coverage. A search meets the same few again and again.</summary>
internal sealed unsafe class CachedFutureCost
{
    // Some thousand slots hold the coverages of the stacks in work, and still fit the processor's cache.
    private const int SlotBits = 13;

    // 2^64 over the golden ratio: the high bits of a product with it depend on all bits of the other factor.
    private const ulong Spread = 0x9E3779B97F4A7C15;

    private readonly int[] heads;
    private readonly int[] topDown;
    private readonly PairProspects prospects;
    private readonly int blocks;

    // Unused slots rightly give the empty coverage 0.
    private readonly ulong[] coverages;
    private readonly float[] costs = new float[1 << SlotBits];

    public CachedFutureCost(DependencyTree tree, PairProspects prospects)
    {
        heads = tree.Heads;
        topDown = tree.TopDown;
        this.prospects = prospects;
        blocks = Bits.Blocks(tree.Count);
        coverages = new ulong[blocks << SlotBits];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Change(in Step step) => Look(step.After) - Look(step.Before);

    private float Look(ulong* coverage)
    {
        var key = new ReadOnlySpan<ulong>(coverage, blocks);
        ulong hash = 0;
        foreach (ulong block in key)
        {
            hash = (hash ^ (hash >> 32) ^ block) * Spread;
        }
        int slot = (int)(hash >> (64 - SlotBits));
        Span<ulong> cached = coverages.AsSpan(slot * blocks, blocks);
        if (!key.SequenceEqual(cached))
        {
            key.CopyTo(cached);
            costs[slot] = key.ContainsAnyExcept(0UL) ? Compute(coverage) : 0;
        }
        return costs[slot];
    }

    private float Compute(ulong* coverage)
    {
        // Slot 0 stands for the point above the roots.
        Span<WordStatus> status = stackalloc WordStatus[heads.Length + 1];
        for (int i = topDown.Length - 1; i >= 0; i--)
        {
            int word = topDown[i];
            WordStatus own = Bits.Has(coverage, word) ? WordStatus.Covered : status[word + 1];
            status[word + 1] = own;
            status[heads[word] + 1] |= own == WordStatus.Untouched ? WordStatus.Untouched : WordStatus.Started;
        }
        PairProspects values = prospects;
        RelatedPair[] pairs = values.Pairs;
        float cost = 0;
        for (int i = 0; i < pairs.Length; i++)
        {
            cost += values[i, status[pairs[i].First + 1], status[pairs[i].Second + 1]];
        }
        return cost;
    }
}
