using Treeorder.Features.Contract;
using Treeorder.Syntax;

namespace Treeorder.Features.Parts;

/// <summary>
/// The future cost of a tree with long lists of siblings, whose pairs are too many to sum for each coverage. A step
/// sums only those of the words whose status it changes.
/// </summary>
internal sealed unsafe class FlatFutureCost
{
    private readonly int[] heads;
    private readonly PairProspects prospects;
    private readonly int blocks;
    private readonly ulong[] subtrees;
    private readonly int stride;

    // A leaf is never started, so a word's pairs with leaves are a masked sum: of one row while the word is
    // untouched, and of another once it is started.
    private readonly float[] withLeaves;

    // For each word, its pairs with words that have children.
    private readonly int[][] withHeads;

    private readonly float allUntouched;

    public FlatFutureCost(DependencyTree tree, PairProspects prospects)
    {
        heads = tree.Heads;
        this.prospects = prospects;
        blocks = Bits.Blocks(tree.Count);
        subtrees = Bits.Subtrees(tree);
        stride = PairSums.Stride(tree.Count);
        withLeaves = new float[2 * tree.Count * stride];
        withHeads = new int[tree.Count][];
        RelatedPair[] pairs = prospects.Pairs;
        foreach ((int word, List<int> own) in RelatedPair.ByWord(pairs, tree.Count).Index())
        {
            bool IsWithLeaf(int pair) => tree.Children(pairs[pair].Other(word)).IsEmpty;
            withHeads[word] = [.. own.Where(pair => !IsWithLeaf(pair))];
            foreach (int pair in own.Where(IsWithLeaf))
            {
                int leaf = pairs[pair].Other(word);
                foreach (WordStatus status in (ReadOnlySpan<WordStatus>)[WordStatus.Untouched, WordStatus.Started])
                {
                    withLeaves[RowOf(word, status) + leaf] = Prospect(pair, word, status, WordStatus.Untouched);
                }
            }
        }
        allUntouched = Enumerable
            .Range(0, pairs.Length)
            .Sum(i => prospects[i, WordStatus.Untouched, WordStatus.Untouched]);
    }

    public float Change(in Step step)
    {
        ulong* coverage = stackalloc ulong[Bits.MostBlocks];
        var covered = new Span<ulong>(coverage, blocks);
        new ReadOnlySpan<ulong>(step.Before, blocks).CopyTo(covered);
        float change = covered.ContainsAnyExcept(0UL) ? 0 : allUntouched;
        // The ancestors start from the top down and the word is covered last, each seeing the changes before it.
        for (int word = step.Phrase.Start; word <= step.Phrase.End; word++)
        {
            change += StartAncestors(word, coverage);
            change -= Prospects(word, StatusOf(word, coverage), coverage);
            Bits.Add(covered, word);
        }
        return change;
    }

    private float StartAncestors(int word, ulong* coverage)
    {
        float change = 0;
        for (
            int above = heads[word];
            above >= 0 && StatusOf(above, coverage) == WordStatus.Untouched;
            above = heads[above]
        )
        {
            change += Prospects(above, WordStatus.Started, coverage);
            change -= Prospects(above, WordStatus.Untouched, coverage);
        }
        return change;
    }

    /// <summary>The sum over a word's pairs, given its status. Its head counts as started, unless that is covered.</summary>
    private float Prospects(int word, WordStatus status, ulong* coverage)
    {
        float sum = PairSums.SumUncovered(ref withLeaves[RowOf(word, status)], stride, coverage);
        foreach (int pair in withHeads[word])
        {
            int other = prospects.Pairs[pair].Other(word);
            WordStatus ofOther = StatusOf(other, coverage);
            if (other == heads[word] && ofOther == WordStatus.Untouched)
            {
                ofOther = WordStatus.Started;
            }
            sum += Prospect(pair, word, status, ofOther);
        }
        return sum;
    }

    private float Prospect(int pair, int word, WordStatus own, WordStatus ofOther) =>
        prospects.Pairs[pair].First == word ? prospects[pair, own, ofOther] : prospects[pair, ofOther, own];

    private int RowOf(int word, WordStatus status) => ((2 * word) + (int)status) * stride;

    private WordStatus StatusOf(int word, ulong* coverage)
    {
        if (Bits.Has(coverage, word))
        {
            return WordStatus.Covered;
        }
        for (int block = 0; block < blocks; block++)
        {
            if ((subtrees[(word * blocks) + block] & coverage[block]) != 0)
            {
                return WordStatus.Started;
            }
        }
        return WordStatus.Untouched;
    }
}
