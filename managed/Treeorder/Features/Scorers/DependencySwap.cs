using Treeorder.Features.Contract;
using Treeorder.Features.Parts;

namespace Treeorder.Features.Scorers;

/// <summary>Sparse features on whether a head and its child, or two siblings, keep their order (Hadiwinoto, Liu and Ng, 2016).</summary>
internal sealed class DependencySwap : Scorer
{
    public static readonly FeatureType Type = new("DependencySwap", "ds", "DS", setup =>
    {
        bool future = setup.Line.Flag("future-cost");
        return sentence => new DependencySwap(sentence, setup.Weights, future);
    }) { HasSparse = true, OwnOptions = [new("future-cost", "Estimate the score of the pairs that are still untranslated.", "true", "false")] };

    private readonly SentenceContext sentence;
    private readonly RelatedPair[] pairs;
    private readonly PairSums sums;
    private readonly SwapFutureCost? futureCost;
    private readonly Atom[] parts = new Atom[6];

    // For each pair, order and form, 1 more than the id of its name.
    private int[]? nameIds;

    private DependencySwap(SentenceContext sentence, SparseWeights weights, bool future)
    {
        this.sentence = sentence;
        pairs = RelatedPair.All(sentence.Tree);
        int words = sentence.Tree.Count;
        float[] first = new float[words * words];
        foreach (RelatedPair pair in pairs)
        {
            for (int form = 0; form < RelatedPair.Forms && !weights.IsEmpty; form++)
            {
                first[(pair.Left * words) + pair.Right] += weights.Of(pair.Name(sentence, form, swapped: false, parts));
                first[(pair.Right * words) + pair.Left] += weights.Of(pair.Name(sentence, form, swapped: true, parts));
            }
        }
        sums = new PairSums(words, first);
        futureCost = future && !weights.IsEmpty ? new SwapFutureCost(sentence.Tree, pairs, first) : null;
    }

    public override void AddPhrase(Phrase phrase) => sums.AddPhrase(phrase, phrase.Swaps);

    public override unsafe void Extend(in Step step)
    {
        step.Sparse += sums.Score(in step);
        if (futureCost is not null)
        {
            step.Future += futureCost.Change(in step);
        }
    }

    public override void Explain(in Step step, Firings firings)
    {
        nameIds ??= new int[pairs.Length * 2 * RelatedPair.Forms];
        Phrase phrase = step.Phrase;
        for (int i = 0; i < pairs.Length; i++)
        {
            RelatedPair pair = pairs[i];
            bool hasLeft = phrase.Contains(pair.Left),
                hasRight = phrase.Contains(pair.Right);
            if (hasLeft == hasRight ? !hasLeft : !step.LeavesUncovered(hasLeft ? pair.Right : pair.Left))
            {
                continue;
            }
            bool swapped = hasRight && (!hasLeft || phrase.Swaps(pair.Left, pair.Right));
            for (int form = 0; form < RelatedPair.Forms; form++)
            {
                ref int id = ref nameIds[(((2 * i) + (swapped ? 1 : 0)) * RelatedPair.Forms) + form];
                id = id > 0 ? id : 1 + firings.Id(pair.Name(sentence, form, swapped, parts));
                firings.Sparse(id - 1, pair.First, pair.Second);
            }
        }
    }
}
