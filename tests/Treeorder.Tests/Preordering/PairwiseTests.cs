using Treeorder.Corpus;
using Treeorder.Metrics;
using Treeorder.Preordering;
using Treeorder.Preordering.Pairwise;
using Treeorder.Syntax;

namespace Treeorder.Tests.Preordering;

public class PairwiseTests
{
    // Figure 1 of Jehl and others (2014).
    private const string Smell = "he|NN|3|nsubj could|MD|3|aux stand|VB|0|root the|DT|5|det smell|NN|3|dobj";

    [Fact]
    public void The_papers_tree_becomes_shallow_constituents()
    {
        static string Show(Bracket node) =>
            $"{node.Role}:{node.Label}"
            + (node.Children.Length == 0 ? "" : $"({string.Join(' ', node.Children.Select(Show))})");
        Assert.Equal("root:VB(nsubj:NN aux:MD HEAD:VB dobj:NN(det:DT HEAD:NN))", Show(ShallowTree.Of(Trees.Of(Smell))));
    }

    [Fact]
    public void The_papers_permutation_is_found_from_its_links()
    {
        CorpusSentence sentence = Sentences.Of(Smell, "0-0 3-1 4-2 2-3 1-4");
        Assert.Equal("he the smell stand could", Sentences.Spell(sentence, PairwisePreorderer.Oracle(sentence)));
    }

    [Fact]
    public void Pairs_are_labelled_by_crossings_and_ties_are_left_out()
    {
        string[] pairs =
        [
            .. PairwisePreorderer
                .LabelledPairs(Sentences.Of(Smell, "0-0 4-1 2-2"))
                .Select(pair =>
                    $"{pair.Left.Role} {pair.Right.Role} {(pair.Label == PairwisePreorderer.Swap ? "swap" : "keep")}"
                ),
        ];
        Assert.Equal(["nsubj HEAD keep", "nsubj dobj keep", "HEAD dobj swap"], pairs);
    }

    [Fact]
    public void Children_tile_their_parent_in_any_tree()
    {
        var random = new Random(1);
        for (int i = 0; i < 300; i++)
        {
            int words = random.Next(1, 25);
            Bracket tree = ShallowTree.Of(Trees.Random(random, words));
            Assert.Equal((0, words), (tree.Start, tree.End));
            Assert.All(tree.Branching(), node =>
                Assert.Equal(
                    node.Children.Select(child => child.Start).Append(node.End),
                    node.Children.Select(child => child.End).Prepend(node.Start)
                )
            );
        }
    }

    [Fact]
    public void Branch_and_bound_equals_exhaustive_search()
    {
        var random = new Random(2);
        for (int i = 0; i < 200; i++)
        {
            double[,] costs = RandomCosts(random, random.Next(1, 7));
            int count = random.Next(1, 6);
            Assert.Equal(
                Sentences.AllOrders(costs.GetLength(0)).OrderBy(order => Cost(costs, order)).Take(count),
                BranchAndBound.Search(costs, count, int.MaxValue).Select(found => found.Order)
            );
        }
    }

    [Fact]
    public void The_node_limit_stops_the_search_with_a_whole_order()
    {
        double[,] costs = RandomCosts(new Random(3), 12);
        int[] hasty = BranchAndBound.Search(costs, 1, nodeLimit: 1)[0].Order;
        Sentences.AssertPermutation(12, hasty);
        Assert.True(Cost(costs, hasty) > Cost(costs, BranchAndBound.Search(costs, 1, int.MaxValue)[0].Order));
    }

    [Fact]
    public void A_node_of_more_than_sixteen_children_keeps_its_order()
    {
        static int[] Reversed(int words) =>
            PairwisePreorderer.Oracle(
                Sentences.Of(
                    string.Join(' ', Enumerable.Range(0, words).Select(word => $"w|T|{Math.Min(word, 1)}|dep")),
                    string.Join(' ', Enumerable.Range(0, words).Select(word => $"{word}-{words - word}"))
                )
            );
        Assert.Equal(OrderMetrics.Identity(16).Reverse(), Reversed(16));
        Assert.Equal(OrderMetrics.Identity(17), Reversed(17));
    }

    [Fact]
    public void The_best_orders_of_a_sentence_combine_those_of_its_nodes()
    {
        Bracket tree = ShallowTree.Of(Trees.Of(Smell));
        static double SwapCost(Bracket parent, Bracket left, Bracket right) => Math.Sin((7 * left.Start) + right.End);
        List<ScoredOrder> all = SiblingSearch.Best(tree, SwapCost, 1000, int.MaxValue);
        Assert.Equal(24 * 2, all.DistinctBy(found => string.Join(' ', found.Order)).Count());
        Assert.Equal(
            all.Select(found => found.Cost).Order().Take(7),
            SiblingSearch.Best(tree, SwapCost, 7, int.MaxValue).Select(found => found.Cost)
        );
    }

    private static double[,] RandomCosts(Random random, int items)
    {
        double[,] costs = new double[items, items];
        for (int cell = 0; cell < costs.Length; cell++)
        {
            costs[cell / items, cell % items] = random.NextDouble();
        }
        return costs;
    }

    private static double Cost(double[,] costs, int[] order) =>
        order.Select((first, place) => order.Skip(place + 1).Sum(second => costs[first, second])).Sum();
}
