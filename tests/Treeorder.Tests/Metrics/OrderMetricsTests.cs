using Treeorder.Corpus;
using Treeorder.Metrics;
using Treeorder.Tests.Preordering;

namespace Treeorder.Tests.Metrics;

public class OrderMetricsTests
{
    [Fact]
    public void Crossings_equal_their_definition()
    {
        var random = new Random(1);
        for (int i = 0; i < 200; i++)
        {
            int words = random.Next(1, 12),
                cut = random.Next(words + 1);
            Link[] links = Sentences.RandomLinks(random, words, 6);
            int[] order = Trees.Permutation(random, words);
            (Link A, Link B)[] falling = [.. from a in links from b in links where a.Target > b.Target select (a, b)];
            Assert.Equal(
                falling.Count(pair => Array.IndexOf(order, pair.A.Source) < Array.IndexOf(order, pair.B.Source)),
                OrderMetrics.Crossings(links, order)
            );
            Assert.Equal(
                falling.Count(pair => pair.A.Source >= cut && pair.B.Source < cut),
                new OrderCrossings(words, links).Between(cut, words, 0, cut)
            );
        }
    }

    [Fact]
    public void In_the_reference_an_unlinked_word_goes_with_the_next_linked_one() =>
        Assert.Equal([1, 2, 0, 3], OrderMetrics.Reference(4, Sentences.Links("0-1 2-0 2-5")));

    [Theory]
    [InlineData(new[] { 0, 1, 2, 3, 4 }, 1, 1)]
    [InlineData(new[] { 4, 3, 2, 1, 0 }, -1, 0)]
    [InlineData(new[] { 3, 4, 0, 1, 2 }, -0.2, 0.75)]
    [InlineData(new[] { 0 }, 1, 1)]
    public void Tau_counts_pairs_and_the_fuzzy_score_counts_chunks(int[] order, double tau, double fuzzy)
    {
        Assert.Equal(tau, OrderMetrics.KendallTau(order, OrderMetrics.Identity(order.Length)), 1e-12);
        Assert.Equal(fuzzy, OrderMetrics.Fuzzy(order, OrderMetrics.Identity(order.Length)), 1e-12);
    }

    [Fact]
    public void Bleu_is_against_the_reference_order_and_no_crossings_give_no_percentage()
    {
        var tally = new OrderTally();
        tally.Add(["a", "b", "c", "d", "e"], Sentences.Links("0-0 1-1 2-2 3-3 4-4"), [4, 0, 1, 2, 3]);
        Assert.Equal(100 * Math.Pow(3 / 4.0 * 2 / 3 * 1 / 2, 0.25), tally.Bleu, 1e-9);
        Assert.Equal((4, null), (tally.Crossings, tally.CrossingsLeft));
    }
}
