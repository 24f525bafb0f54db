using Treeorder.Features.Contract;
using Treeorder.Structure;
using Treeorder.Syntax;

namespace Treeorder.Features.Parts;

/// <summary>A feature's model=, asked about the sentence as it stands or as it was before preordering.</summary>
internal static class ModelSource
{
    public static readonly FeatureOption Order = new(
        "order",
        "The word order that the model was trained on: the input's, or that before preordering.",
        "input",
        "original"
    );

    public static Func<SentenceContext, PairPrediction> Open(FeatureSetup setup, string? kind = null)
    {
        PairModel model = setup.Shared(setup.Path("model"), PairModel.Load);
        setup.UseColumnsOfModel((kind is null ? model : model.RequireKind(kind)).Columns);
        if (setup.Line.Choice(Order.Key) == "input")
        {
            return sentence => sentence.Shared(model, model.Predict);
        }
        return sentence => sentence.Shared((model, Order), tree =>
            {
                int[] positions = OriginalOrder.Positions(
                    sentence.Parse ?? throw setup.Line.Error("order=original needs a parse")
                );
                return model.Predict(OriginalOrder.Restore(tree, positions)).Permuted(positions);
            });
    }
}
