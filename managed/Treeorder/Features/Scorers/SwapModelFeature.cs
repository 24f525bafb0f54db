using Treeorder.Features.Contract;
using Treeorder.Features.Parts;
using Treeorder.Structure;

namespace Treeorder.Features.Scorers;

/// <summary>
/// A covered word pays, for each word still untranslated, how much likelier the model finds the other order.
/// The likelier order is free, so the score needs no future cost.
/// </summary>
internal sealed class SwapModelFeature : Scorer
{
    public static readonly FeatureType Type = new("SwapModel", "swap", "SM0", Open)
    {
        StartingWeights = [0.03f],
        NeedsSwapModel = true,
        OwnOptions = [new("model", "A swap model."), ModelSource.Order],
    };

    private readonly OrderCosts costs;
    private readonly PairSums sums;

    private SwapModelFeature(SentenceContext sentence, PairPrediction prediction)
    {
        costs = new OrderCosts(sentence, prediction.OrderScores);
        sums = costs.Sums;
    }

    public override void AddPhrase(Phrase phrase) => costs.AddPhrase(phrase);

    public override void Extend(in Step step) => Dense(step) = sums.Score(in step);

    public override void Explain(in Step step, Firings firings) => costs.Explain(in step, firings);

    private static Func<SentenceContext, Scorer> Open(FeatureSetup setup)
    {
        Func<SentenceContext, PairPrediction> predict = ModelSource.Open(setup, SwapModel.Kind);
        return sentence => new SwapModelFeature(sentence, predict(sentence));
    }
}
