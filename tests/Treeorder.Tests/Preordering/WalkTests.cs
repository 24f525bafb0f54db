using Treeorder.Corpus;
using Treeorder.Preordering;
using Treeorder.Preordering.Walk;
using Treeorder.Syntax;

namespace Treeorder.Tests.Preordering;

public class WalkTests
{
    [Fact]
    public void The_oracle_reproduces_every_permutation_by_allowed_moves()
    {
        var random = new Random(1);
        for (int i = 0; i < 60; i++)
        {
            DependencyTree small = Trees.Random(random, 1 + (i % 6)),
                large = Trees.Random(random, 40);
            Assert.All(Sentences.AllOrders(small.Count), order => Assert.Equal(order, Replay(small, order)));
            int[] shuffled = Trees.Permutation(random, large.Count);
            Assert.Equal(shuffled, Replay(large, shuffled));
        }
    }

    [Fact]
    public void The_oracle_takes_the_shortest_way()
    {
        DependencyTree tree = Trees.Of("she|N|2|nsubj reads|V|0|root old|A|4|amod books|N|2|obj");
        Assert.Equal(
            "Down:reads Down:she Emit:she Up:reads Down:books Down:old Emit:old Up:books Emit:books Up:reads Emit:reads",
            string.Join(
                ' ',
                WalkState.Oracle(tree, [0, 2, 3, 1]).Select(step => $"{step.Move}:{tree.Words[step.Node]}")
            )
        );
    }

    [Fact]
    public void No_sequence_of_allowed_moves_gets_stuck_or_goes_round()
    {
        var random = new Random(2);
        for (int i = 0; i < 300; i++)
        {
            DependencyTree tree = Trees.Random(random, random.Next(1, 12));
            var state = new WalkState(tree);
            for (int steps = 0; state.Count < tree.Count; steps++)
            {
                Assert.InRange(steps, 0, 2 * tree.Count * (tree.Count + 1));
                List<Transition> moves =
                [
                    new(Move.Emit, state.Node),
                    new(Move.Up, state.Node < 0 ? WalkState.Nowhere : tree.Heads[state.Node]),
                ];
                Transition[] allowed =
                [
                    .. moves
                        .Concat(Enumerable.Range(0, tree.Count).Select(word => new Transition(Move.Down, word)))
                        .Where(state.Allows),
                ];
                Assert.NotEmpty(allowed);
                state.Apply(allowed[random.Next(allowed.Length)]);
            }
            Sentences.AssertPermutation(tree.Count, state.Order);
        }
    }

    [Fact]
    public void A_wide_beam_lists_every_order_and_their_probabilities_add_up_to_one()
    {
        var random = new Random(3);
        WalkPreorderer model = WalkPreorderer.Train(
            [.. Enumerable.Range(0, 50).Select(_ => Sentences.Random(random, 6))],
            Sentences.Settings
        );
        CorpusSentence sentence = Sentences.Random(random, 4);
        IReadOnlyList<ScoredOrder> orders = model.BestOrders(sentence, 100, SearchSettings.Default);
        Assert.Equal(24, orders.DistinctBy(found => string.Join(' ', found.Order)).Count());
        Assert.Equal(orders.Select(found => found.Cost).Order(), orders.Select(found => found.Cost));
        Assert.Equal(1, orders.Sum(found => Math.Exp(-found.Cost)), 1e-6);
    }

    [Fact]
    public void The_greedy_walk_learns_to_put_heads_last()
    {
        WalkPreorderer model = WalkPreorderer.Train(Sentences.HeadFinal(200, seed: 1), Sentences.Settings);
        CorpusSentence sentence = Sentences.Of(
            "hen|NOUN|2|nsubj eats|VERB|0|root corn|NOUN|2|obj at|ADP|5|case noon|NOUN|2|obl"
        );
        Assert.Equal(
            "hen noon at corn eats",
            Sentences.Spell(sentence, model.Order(sentence, new SearchSettings { Beam = 1 }))
        );
    }

    private static int[] Replay(DependencyTree tree, int[] order)
    {
        var state = new WalkState(tree);
        foreach (Transition step in WalkState.Oracle(tree, order))
        {
            Assert.True(state.Allows(step));
            state.Apply(step);
        }
        return state.Order;
    }
}
