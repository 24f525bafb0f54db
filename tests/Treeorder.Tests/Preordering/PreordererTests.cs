using Treeorder.Corpus;
using Treeorder.Metrics;
using Treeorder.Preordering;

namespace Treeorder.Tests.Preordering;

/// <summary>What holds for every kind of preorderer.</summary>
public class PreordererTests
{
    // The swap model trains too slowly to be in every test, and has tests of its own.
    public static TheoryData<string> Kinds => [.. Preorderers.Kinds.Except(["swap"])];

    [Theory]
    [MemberData(nameof(Kinds))]
    [InlineData("swap")]
    public void A_saved_model_puts_heads_last(string kind)
    {
        using var scratch = new Scratch();
        Preorderers.Train(kind, Sentences.HeadFinal(120, seed: 1), Sentences.Settings).Save(scratch["model"]);
        AssertPutsHeadsLast(Preorderers.Load(scratch["model"]));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_model_of_format_1_still_works(string kind) =>
        AssertPutsHeadsLast(Preorderers.Load(Repo.Fixture($"preordering/{kind}-1.model")));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_order_and_lattice_path_is_a_permutation(string kind)
    {
        var random = new Random(2);
        IPreorderer model = Preorderers.Train(
            kind,
            [.. Enumerable.Range(0, 200).Select(_ => Sentences.Random(random, 7))],
            Sentences.Credulous
        );
        int paths = 0;
        for (int i = 0; i < 60; i++)
        {
            CorpusSentence sentence = Sentences.Random(random, 1 + (i % 10));
            Sentences.AssertPermutation(sentence.Count, model.Order(sentence, SearchSettings.Default));
            foreach (
                (int[] order, double probability) in Sentences.Paths(model.Lattice(sentence, SearchSettings.Default))
            )
            {
                Sentences.AssertPermutation(sentence.Count, order);
                Assert.InRange(probability, double.Epsilon, 1);
                paths++;
            }
        }
        Assert.True(paths > 300);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_flattest_and_the_deepest_tree_of_the_longest_sentence_are_ordered(string kind)
    {
        IPreorderer model = Preorderers.Load(Repo.Fixture($"preordering/{kind}-1.model"));
        foreach (int depth in new[] { 1, Limits.Words })
        {
            CorpusSentence sentence = Sentences.Of(
                string.Join(
                    ' ',
                    Enumerable
                        .Range(0, Limits.Words)
                        .Select(word => $"w|{(word % 2 == 0 ? "VERB" : "NOUN")}|{Math.Min(word, depth)}|obj")
                )
            );
            Sentences.AssertPermutation(Limits.Words, model.Order(sentence, SearchSettings.Default));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Training_does_not_depend_on_threads(string kind)
    {
        using var scratch = new Scratch();
        byte[] Trained(int threads)
        {
            Preorderers
                .Train(kind, Sentences.HeadFinal(40, seed: 3), Sentences.Settings with { Threads = threads })
                .Save(scratch["model"]);
            return File.ReadAllBytes(scratch["model"]);
        }
        Assert.True(Trained(1).AsSpan().SequenceEqual(Trained(3)));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void One_word_is_enough_to_train_on(string kind) =>
        Sentences.AssertPermutation(
            5,
            Preorderers
                .Train(kind, [Sentences.Of("yes|X|0|root", "0-0")], Sentences.Settings)
                .Order(Sentences.Random(new Random(4), 5), SearchSettings.Default)
        );

    [Fact]
    public void In_folds_no_model_sees_its_sentence_or_a_copy_of_it()
    {
        CorpusSentence odd = Sentences.Of("up|P|2|p down|Q|0|root", "0-1 1-0");
        CorpusSentence[] usual = Sentences.HeadFinal(200, seed: 5),
            corpus = [.. Enumerable.Repeat(odd, 30), .. usual];
        Assert.Equal([1, 0], Preorderers.Train("rules", corpus, Sentences.Settings).Order(odd, SearchSettings.Default));
        int[][] orders = Preorderers.OrderInFolds(
            "rules",
            corpus,
            3,
            Sentences.Settings with
            {
                Threads = 2,
            },
            SearchSettings.Default
        );
        Assert.All(orders[..30], order => Assert.Equal([0, 1], order));
        Assert.All(orders[30..], order => Assert.NotEqual(order.Order(), order));
    }

    // Rules only promise to offer the right order.
    private static void AssertPutsHeadsLast(IPreorderer model)
    {
        OrderEvaluation result = OrderEvaluation.Of(
            model,
            Sentences.HeadFinal(30, seed: 9),
            SearchSettings.Default,
            threads: 2
        );
        OrderTally tally = model is RankingPreorderer ? result.System : result.LatticeOracle;
        Assert.Equal((30, 0, 1), (tally.Sentences, tally.CrossingsLeft, tally.KendallTau));
    }
}
