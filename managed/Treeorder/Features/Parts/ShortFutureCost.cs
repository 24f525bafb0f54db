using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Treeorder.Features.Contract;
using Treeorder.Syntax;

namespace Treeorder.Features.Parts;

/// <summary>The future cost of a sentence whose coverage fits a vector's lane. That is quicker to compute than to look up.</summary>
internal sealed unsafe class ShortFutureCost
{
    public const int MostWords = 8 * sizeof(uint);

    private readonly PairGroup[] groups;

    public ShortFutureCost(DependencyTree tree, PairProspects prospects)
    {
        ulong[] subtrees = Bits.Subtrees(tree);
        IEnumerable<int[]> chunks = Enumerable.Range(0, prospects.Pairs.Length).Chunk(Vector256<uint>.Count);
        groups = [.. chunks.Select(members => Group(members, prospects, subtrees))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Change(in Step step)
    {
        Vector256<uint> before = Vector256.Create((uint)*step.Before);
        Vector256<uint> after = Vector256.Create((uint)*step.After);
        Vector256<float> ofBefore = default;
        Vector256<float> ofAfter = default;
        foreach (ref readonly PairGroup group in groups.AsSpan())
        {
            ofBefore += group.Values(before);
            ofAfter += group.Values(after);
        }
        Vector256<float> wasEmpty = Vector256.IsZero(before).AsSingle();
        return Vector256.Sum(ofAfter - Vector256.AndNot(ofBefore, wasEmpty));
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
