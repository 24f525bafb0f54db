using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Treeorder.Features.Contract;
using Treeorder.Syntax;

namespace Treeorder.Features.Parts;

/// <summary>
/// The best score that the untranslated pairs can still get, except that an untranslated ancestor of a covered word
/// goes before its relatives. The empty hypothesis counts as 0, so the changes of a whole translation sum to zero.
/// </summary>
internal sealed unsafe class SwapFutureCost
{
    private const int Untouched = 0,
        Started = 1,
        Covered = 2,
        Statuses = 3;
    private const int ShortSentence = 32,
        SlotBits = 13;

    private readonly int[] heads,
        topDown;
    private readonly RelatedPair[] pairs;

    // For each pair, its value under each status of its first and second word.
    private readonly float[] values;

    // A short sentence's cost is quicker to compute than to look up.
    private readonly PairGroup[]? groups;

    // A search meets the same few coverages again and again. Unused slots rightly give the empty coverage 0.
    private readonly ulong[] cachedCoverages = [];
    private readonly float[] cachedCosts = [];
    private readonly int blocks;

    /// <param name="tree">The sentence.</param>
    /// <param name="pairs">Its related pairs.</param>
    /// <param name="first">At [a * words + b], the score of translating a before b.</param>
    public SwapFutureCost(DependencyTree tree, RelatedPair[] pairs, float[] first)
    {
        (heads, topDown, this.pairs, blocks) = (tree.Heads, tree.TopDown, pairs, Bits.Blocks(tree.Count));
        values = new float[pairs.Length * Statuses * Statuses];
        foreach ((int i, (int a, int b, bool isSibling)) in pairs.Index())
        {
            float aFirst = first[(a * tree.Count) + b],
                bFirst = first[(b * tree.Count) + a],
                best = Math.Max(aFirst, bFirst);
            values[Index(i, Untouched, Untouched)] = best;
            values[Index(i, Started, Untouched)] = aFirst;
            values[Index(i, Untouched, Started)] = bFirst;
            values[Index(i, Started, Started)] = isSibling ? best : bFirst;
        }
        if (tree.Count <= ShortSentence)
        {
            groups = Group(Bits.Subtrees(tree));
        }
        else
        {
            (cachedCoverages, cachedCosts) = (new ulong[blocks << SlotBits], new float[1 << SlotBits]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Change(in Step step)
    {
        if (groups is null)
        {
            return Look(step.After) - Look(step.Before);
        }
        Vector256<uint> before = Vector256.Create((uint)*step.Before),
            after = Vector256.Create((uint)*step.After);
        Vector256<float> ofBefore = default,
            ofAfter = default;
        foreach (ref readonly PairGroup group in groups.AsSpan())
        {
            ofBefore += group.Values(before);
            ofAfter += group.Values(after);
        }
        return Vector256.Sum(ofAfter - Vector256.AndNot(ofBefore, Vector256.IsZero(before).AsSingle()));
    }

    private PairGroup[] Group(ulong[] subtrees) =>
        [
            .. Enumerable
                .Range(0, pairs.Length)
                .Chunk(Vector256<uint>.Count)
                .Select(members =>
                {
                    Vector256<T> Lanes<T>(Func<int, T> of) =>
                        Vector256.Create<T>([.. members.Select(of), .. new T[Vector256<T>.Count]]);
                    Vector256<float> Values(int first, int second) => Lanes(i => values[Index(i, first, second)]);
                    return new PairGroup(
                        Lanes(i => (1U << pairs[i].First) | (1U << pairs[i].Second)),
                        Lanes(i => (uint)subtrees[pairs[i].First]),
                        Lanes(i => (uint)subtrees[pairs[i].Second]),
                        Values(Untouched, Untouched),
                        Values(Started, Untouched),
                        Values(Untouched, Started),
                        Values(Started, Started)
                    );
                }),
        ];

    private float Look(ulong* coverage)
    {
        var key = new ReadOnlySpan<ulong>(coverage, blocks);
        ulong hash = 0;
        foreach (ulong block in key)
        {
            hash = (hash ^ (hash >> 32) ^ block) * 0x9E3779B97F4A7C15;
        }
        int slot = (int)(hash >> (64 - SlotBits));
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

    /// <summary>Eight pairs: their words and subtrees as sets, and their values by which of the two is started.</summary>
    private readonly struct PairGroup(
        Vector256<uint> words,
        Vector256<uint> firstSubtree,
        Vector256<uint> secondSubtree,
        Vector256<float> neither,
        Vector256<float> first,
        Vector256<float> second,
        Vector256<float> both
    )
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> Values(Vector256<uint> covered)
        {
            Vector256<float> firstUntouched = Vector256.IsZero(firstSubtree & covered).AsSingle(),
                secondUntouched = Vector256.IsZero(secondSubtree & covered).AsSingle();
            return Vector256.IsZero(words & covered).AsSingle()
                & Vector256.ConditionalSelect(
                    firstUntouched,
                    Vector256.ConditionalSelect(secondUntouched, neither, second),
                    Vector256.ConditionalSelect(secondUntouched, first, both)
                );
        }
    }
}
