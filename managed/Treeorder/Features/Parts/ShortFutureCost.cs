using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Treeorder.Features.Contract;
using Treeorder.Syntax;

namespace Treeorder.Features.Parts;

/// <summary>The future cost of a sentence whose coverage fits a vector's lane.</summary>
internal sealed unsafe class ShortFutureCost
{
    public const int MostWords = 8 * sizeof(uint);

    private readonly PairGroup[] groups;

    // A hypothesis is extended many times in a row, and often by several phrases of one span.
    private Known before;
    private Known after;

    public ShortFutureCost(DependencyTree tree, PairProspects prospects)
    {
        ulong[] subtrees = Bits.Subtrees(tree);
        IEnumerable<int[]> chunks = Enumerable.Range(0, prospects.Pairs.Length).Chunk(Vector256<uint>.Count);
        groups = [.. chunks.Select(members => Group(members, prospects, subtrees))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Change(in Step step) =>
        Vector256.Sum(Recall(ref after, (uint)*step.After) - Recall(ref before, (uint)*step.Before));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Recall(ref Known known, uint coverage)
    {
        if (known.Coverage != coverage)
        {
            known = new Known(coverage, coverage == 0 ? default : Compute(coverage));
        }
        return known.Values;
    }

    private Vector256<float> Compute(uint coverage)
    {
        Vector256<uint> covered = Vector256.Create(coverage);
        Vector256<float> sum = default;
        foreach (ref readonly PairGroup group in groups.AsSpan())
        {
            sum += group.Values(covered);
        }
        return sum;
    }

    private static PairGroup Group(int[] members, PairProspects prospects, ulong[] subtrees)
    {
        RelatedPair[] pairs = prospects.Pairs;
        // The lanes past the last pair are zero.
        Vector256<T> Lanes<T>(Func<int, T> of) =>
            Vector256.Create<T>([.. members.Select(of), .. new T[Vector256<T>.Count]]);
        Vector256<float> Values(WordStatus first, WordStatus second) => Lanes(i => prospects[i, first, second]);
        return new PairGroup(
            Lanes(i => (1U << pairs[i].First) | (1U << pairs[i].Second)),
            Lanes(i => (uint)subtrees[pairs[i].First]),
            Lanes(i => (uint)subtrees[pairs[i].Second]),
            Values(WordStatus.Untouched, WordStatus.Untouched),
            Values(WordStatus.Started, WordStatus.Untouched),
            Values(WordStatus.Untouched, WordStatus.Started),
            Values(WordStatus.Started, WordStatus.Started)
        );
    }

    private readonly record struct Known(uint Coverage, Vector256<float> Values);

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
            Vector256<float> firstUntouched = Vector256.IsZero(firstSubtree & covered).AsSingle();
            Vector256<float> secondUntouched = Vector256.IsZero(secondSubtree & covered).AsSingle();
            Vector256<float> bothUncovered = Vector256.IsZero(words & covered).AsSingle();
            Vector256<float> ifFirstUntouched = Vector256.ConditionalSelect(secondUntouched, neither, second);
            Vector256<float> ifFirstStarted = Vector256.ConditionalSelect(secondUntouched, first, both);
            return bothUncovered & Vector256.ConditionalSelect(firstUntouched, ifFirstUntouched, ifFirstStarted);
        }
    }
}
