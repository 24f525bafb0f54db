using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Learning;
using Treeorder.Metrics;
using Treeorder.Syntax;

namespace Treeorder.Preordering.Pairwise;

/// <summary>Permutes siblings by a logistic model of whether each two should swap.</summary>
internal sealed class PairwisePreorderer(TreeColumns columns, Lexicon lexicon, LinearModel model)
    : RankingPreorderer(columns)
{
    public const string Kind = "pairwise";
    public const int Swap = 0,
        Keep = 1;
    private const int Version = 1;

    public static PairwisePreorderer Read(StoredModel stored) =>
        stored.Parse(Kind, Version, (reader, _) =>
            new PairwisePreorderer(TreeColumns.Read(reader), Lexicon.Read(reader), LinearModel.Read(reader, outputs: 1))
        );

    public static PairwisePreorderer Train(IReadOnlyList<CorpusSentence> corpus, TrainingSettings settings)
    {
        var lexicon = new Lexicon(
            WordClasses.Induce([.. corpus.Select(sentence => sentence.Tree.Words)], Lexicon.Classes)
        );
        (PairFeatures Features, (Bracket Parent, Bracket Left, Bracket Right, int Label)[] Pairs)[] sentences =
        [
            .. corpus.Select(sentence => (new PairFeatures(sentence.Tree, lexicon), LabelledPairs(sentence).ToArray())),
        ];
        var features = new FeatureList();
        var learning = new LogisticSettings(
            Outputs: 1,
            Math.Min(22, LogisticSettings.BitsFor(16 * sentences.Sum(sentence => (long)sentence.Pairs.Length)))
        )
        {
            L1 = 1,
            LeastCount = 5,
            Seed = settings.Seed,
        };
        LinearModel model = LogisticRegression.Train(
            sentences,
            (sentence, sink) =>
            {
                foreach ((Bracket parent, Bracket left, Bracket right, int label) in sentence.Pairs)
                {
                    sentence.Features.Describe(parent, left, right, features);
                    sink(features, label);
                }
            },
            learning
        );
        settings.Progress?.Invoke(
            $"learnt {model.NonZeroWeights} weights from {sentences.Sum(sentence => (long)sentence.Pairs.Length)} pairs of siblings"
        );
        return new PairwisePreorderer(settings.Columns, lexicon, model);
    }

    /// <summary>The pairs of siblings for which one order crosses fewer links than the other.</summary>
    public static IEnumerable<(Bracket Parent, Bracket Left, Bracket Right, int Label)> LabelledPairs(
        CorpusSentence sentence
    )
    {
        SwapCost added = CrossingsAdded(sentence);
        foreach (Bracket node in SiblingSearch.Searchable(ShallowTree.Of(sentence.Tree)))
        {
            for (int left = 0; left < node.Children.Length; left++)
            {
                for (int right = left + 1; right < node.Children.Length; right++)
                {
                    if (added(node, node.Children[left], node.Children[right]) is not 0 and var more)
                    {
                        yield return (node, node.Children[left], node.Children[right], more < 0 ? Swap : Keep);
                    }
                }
            }
        }
    }

    /// <summary>The order with the fewest crossing links that permuting siblings can reach.</summary>
    public static int[] Oracle(CorpusSentence sentence) =>
        SiblingSearch.Best(ShallowTree.Of(sentence.Tree), CrossingsAdded(sentence), 1, nodeLimit: 1 << 20)[0].Order;

    // The log odds of a swap are just what keeping costs above swapping.
    public override IReadOnlyList<ScoredOrder> BestOrders(CorpusSentence sentence, int count, SearchSettings search)
    {
        (PairFeatures pairs, FeatureList features) = (new(sentence.Tree, lexicon), new());
        return SiblingSearch.Best(
            ShallowTree.Of(sentence.Tree),
            (parent, left, right) =>
            {
                pairs.Describe(parent, left, right, features);
                return -model.LogOdds(features);
            },
            count,
            search.NodeLimit
        );
    }

    public override void Save(string path) => ModelFile.Write(path, Kind, Version, writer =>
        {
            Columns.Write(writer);
            lexicon.Write(writer);
            model.Write(writer);
        });

    private static SwapCost CrossingsAdded(CorpusSentence sentence)
    {
        var crossings = new OrderCrossings(sentence.Count, sentence.Links);
        return (_, left, right) =>
            crossings.Between(right.Start, right.End, left.Start, left.End)
            - crossings.Between(left.Start, left.End, right.Start, right.End);
    }
}
