using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Syntax;

namespace Treeorder.Structure;

/// <summary>Predicts for every two words whether their translations swap, and carries edge scores too. Threads may share it.</summary>
public sealed class SwapModel
{
    internal const string Kind = "swap";

    // Edges keep phrases together, and at this weight they cost few crossings.
    private const float EdgeWeight = 0.05f;
    private const int Beam = 8;

    private readonly PairModel model;

    private SwapModel(PairModel model) => this.model = model.RequireKind(Kind);

    public TreeColumns Columns => model.Columns;

    public static SwapModel Load(string path) => new(PairModel.Load(path));

    /// <summary>The result depends on the seed, and not on the threads. Without epochs, their number follows the corpus' size.</summary>
    public static SwapModel Train(IReadOnlyList<AlignedTree> corpus, TreeColumns columns, int seed = 1, int threads = 2, int epochs = 0, Action<string>? progress = null) =>
        new(PairModel.Train(Kind, corpus, columns, new Network.Objective(SwapWeight: 1, EdgeWeight: 0.5f, EdgeLoss.Softmax), seed, threads, epochs, progress));

    /// <summary>Up to count distinct orders of the source positions, best first. They need not follow the tree.</summary>
    public (int[] Order, float Cost)[] BestOrders(DependencyTree tree, int count = 1)
    {
        PairPrediction prediction = model.Predict(tree);
        return OrderSearch.Best(prediction.OrderScores(), prediction.Edges.BelowBest(), EdgeWeight, Beam, count);
    }

    public void Save(string path) => model.Save(path);

    internal static SwapModel Read(StoredModel stored) => new(PairModel.Read(stored));
}
