using Treeorder.Features.Contract;
using Treeorder.Features.Parts;
using Treeorder.Structure;
using Treeorder.Syntax;

namespace Treeorder.Features.Scorers;

/// <summary>
/// Three more views of a swap model, for use beside SwapModel and ReorderingStructure: the log odds against the chosen
/// orders, and the parts of those two features that lie within phrases. A phrase's links are noisy, so a tuner should
/// be free to trust them less.
/// </summary>
internal sealed unsafe class SwapDetails(DependencyTree tree, PairPrediction prediction) : Scorer
{
    public static readonly FeatureType Type = new("SwapDetails", "details", "SD0", setup =>
    {
        Func<SentenceContext, PairPrediction> predict = ModelSource.Open(setup, SwapModel.Kind);
        return sentence => new SwapDetails(sentence.Tree, predict(sentence));
    })
    {
        StartingWeights = [0.01f, -0.03f, 0.01f],
        NeedsSwapModel = true,
        OwnOptions = [new("model", "A swap model."), ModelSource.Order],
    };

    private readonly SwapModelFeature odds = new(tree, prediction.OrderScores(logit => logit));
    private readonly float[] first = prediction.OrderScores();
    private readonly EdgeMatrix edges = prediction.Edges.BelowBest();
    private readonly List<(float Pairs, float Edges)> within = [];

    public override void AddPhrase(Phrase phrase)
    {
        odds.AddPhrase(phrase);
        (float Pairs, float Edges) sums = default;
        VisitWithin(phrase, (isEdge, score, _, _) => (isEdge ? ref sums.Edges : ref sums.Pairs) += score);
        within.Add(sums);
    }

    public override void Extend(in Step step)
    {
        float* values = step.Scores + DenseOffset;
        values[0] = odds.Score(in step);
        (values[1], values[2]) = within[step.Phrase.Id];
    }

    public override void Explain(in Step step, Firings firings)
    {
        odds.Explain(in step, firings);
        VisitWithin(step.Phrase, (isEdge, score, from, to) =>
        {
            if (score < 0)
            {
                firings.Dense(isEdge ? "edge in phrase" : "pair in phrase", score, from, to, index: isEdge ? 2 : 1);
            }
        });
    }

    private void VisitWithin(Phrase phrase, Action<bool, float, int, int> visit)
    {
        int[] path = ReorderingPath.OfSpan(tree, phrase.Start, phrase.Ranks);
        for (int later = 1; later < path.Length; later++)
        {
            visit(true, edges[path[later - 1], path[later]], path[later - 1], path[later]);
            foreach (int earlier in path.AsSpan(0, later))
            {
                visit(false, first[(earlier * tree.Count) + path[later]], earlier, path[later]);
            }
        }
    }
}
