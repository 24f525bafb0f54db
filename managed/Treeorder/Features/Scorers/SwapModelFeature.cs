using Treeorder.Features.Contract;
using Treeorder.Features.Parts;
using Treeorder.Structure;
using Treeorder.Syntax;

namespace Treeorder.Features.Scorers;

/// <summary>
/// A covered word pays, for each word still untranslated, how much likelier the model finds the other order.
/// The likelier order is free, so the score needs no future cost.
/// </summary>
internal sealed class SwapModelFeature(DependencyTree tree, float[] first) : Scorer
{
    public static readonly FeatureType Type = new("SwapModel", "swap", "SM0", setup =>
    {
        Func<SentenceContext, PairPrediction> predict = ModelSource.Open(setup, SwapModel.Kind);
        return sentence => new SwapModelFeature(sentence.Tree, predict(sentence).OrderScores());
    })
    {
        StartingWeights = [0.03f],
        NeedsSwapModel = true,
        OwnOptions = [new("model", "A swap model."), ModelSource.Order],
    };

    private readonly PairSums sums = new(tree.Count, first);

    public override void AddPhrase(Phrase phrase)
    {
        int[] path = ReorderingPath.OfSpan(tree, phrase.Start, phrase.Ranks);
        sums.AddPhrase(phrase, (left, right) => Array.IndexOf(path, right) < Array.IndexOf(path, left));
    }

    public override void Extend(in Step step) => Dense(step) = Score(in step);

    public float Score(in Step step) => sums.Score(in step);

    public override void Explain(in Step step, Firings firings)
    {
        int[] path = ReorderingPath.OfSpan(tree, step.Phrase.Start, step.Phrase.Ranks);
        foreach ((int place, int word) in path.Index())
        {
            for (int other = 0; other < tree.Count; other++)
            {
                if (
                    first[(word * tree.Count) + other] is < 0 and float score
                    && (step.LeavesUncovered(other) || Array.IndexOf(path, other) > place)
                )
                {
                    firings.Dense("pair", score, word, other);
                }
            }
        }
    }
}
