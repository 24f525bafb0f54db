using Treeorder.Features.Contract;
using Treeorder.Features.Parts;
using Treeorder.Structure;
using Treeorder.Syntax;

namespace Treeorder.Features.Scorers;

/// <summary>The sum of the edge scores along the translation's path through the source words (Elming and Haulrich, 2011).</summary>
internal sealed unsafe class ReorderingStructure(DependencyTree tree, EdgeMatrix edges) : Scorer
{
    public static readonly FeatureType Type = new("ReorderingStructure", "rs", "RS0", setup =>
    {
        Func<SentenceContext, EdgeMatrix> source = EdgeSource.Open(setup);
        bool probabilities = setup.Line.Choice("scale") == "probability";
        return sentence => new ReorderingStructure(
            sentence.Tree,
            (probabilities ? source(sentence).Probabilities() : source(sentence)).BelowBest()
        );
    }) { StartingWeights = [0.03f], OwnOptions = [new("model", "A structure model, or a swap model."), ModelSource.Order, new("scores", "Edge matrices as text, one for each tree of parses=."), new("oracle", "Alignments, one line for each tree of parses=: their edges score 0 and all others -1."), new("scale", "Sum the scores, or the probabilities that they give each word's incoming edge.", "score", "probability")] };

    private readonly List<(int First, int Last, float Inside)> phrases = [];

    /// <summary>1 more than the last word of the path.</summary>
    public override int StateSize => sizeof(int);

    public override void AddPhrase(Phrase phrase)
    {
        int[] path = ReorderingPath.OfSpan(tree, phrase.Start, phrase.Ranks);
        float inside = 0;
        for (int i = 1; i < path.Length; i++)
        {
            inside += edges[path[i - 1], path[i]];
        }
        phrases.Add((path[0], path[^1], inside));
    }

    public override void Extend(in Step step)
    {
        (int first, int last, float inside) = phrases[step.Phrase.Id];
        Dense(step) = edges[*State<int>(step) - 1, first] + inside;
        *NextState<int>(step) = last + 1;
    }

    public override void Explain(in Step step, Firings firings)
    {
        int from = *State<int>(step) - 1;
        foreach (int to in ReorderingPath.OfSpan(tree, step.Phrase.Start, step.Phrase.Ranks))
        {
            firings.Dense("edge", edges[from, to], from, to);
            from = to;
        }
    }

    /// <summary>The scores that it adds, for the inspector.</summary>
    public EdgeMatrix Edges => edges;
}
