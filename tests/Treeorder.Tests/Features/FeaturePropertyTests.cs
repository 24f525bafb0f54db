using Treeorder.Features;
using Treeorder.Features.Contract;
using Treeorder.Files;
using Treeorder.Preordering;
using Treeorder.Structure;
using Treeorder.Syntax;

namespace Treeorder.Tests.Features;

public class FeaturePropertyTests
{
    private const int Translations = 4;

    public static TheoryData<int, int> Cases => RandomCase.All;

    [Theory, MemberData(nameof(Cases))]
    public void SparseFeaturesEqualANaiveCountInBothModes(int seed, int words)
    {
        var sample = new RandomCase(seed, words);
        for (int i = 0; i < Translations; i++)
        {
            DerivationStep[] steps = sample.Steps();
            string[] expected =
            [
                .. Naive.Swaps(sample.Tree, steps),
                .. Naive.Paths(sample.Tree, steps),
                .. Naive.Orientations(sample.Tree, steps),
            ];
            Dictionary<string, float> weights = sample.Weights(expected);
            var set = FeatureSet.Open(
                ["DependencySwap name=DS", "DependencyPath name=Path", "SparseOrientation name=SHR"],
                weights
            );
            IReadOnlyList<StepScores> scores = set.OpenSentence(sample.Parse).Replay(new Derivation(steps));
            Assert.Equal(
                expected.Order(),
                scores.SelectMany(step => step.Firings).Select(firing => firing.Name).Order()
            );
            Assert.All(scores, step =>
                Assert.Equal(step.Firings.Sum(firing => weights[firing.Name]), step.Sparse, 1e-3)
            );
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void EachRelatedPairFiresOnce(int seed, int words)
    {
        var sample = new RandomCase(seed, words);
        IEnumerable<(int, int)> fired = FeatureSet
            .Open(["DependencySwap name=DS"])
            .OpenSentence(sample.Parse)
            .Replay(new Derivation(sample.Steps()))
            .SelectMany(step => step.Firings)
            .Where(firing => firing.Name.Contains("_LL_"))
            .Select(firing => (Math.Min(firing.First, firing.Second), Math.Max(firing.First, firing.Second)));
        Assert.Equal(Naive.RelatedPairs(sample.Tree).Order(), fired.Order());
    }

    [Theory, MemberData(nameof(Cases))]
    public void FutureCostFollowsTheAncestorRuleAndSumsToZero(int seed, int words) =>
        CheckFutureCost(new RandomCase(seed, words));

    [Theory]
    [InlineData(1, 50)]
    [InlineData(2, 70)]
    public void FutureCostOfAFlatTreeFollowsThemToo(int seed, int words)
    {
        var sample = new RandomCase(seed, words, flat: true);
        Assert.True(Naive.RelatedPairs(sample.Tree).Count() > 8 * words, "the tree is not flat enough");
        CheckFutureCost(sample);
    }

    private static void CheckFutureCost(RandomCase sample)
    {
        Dictionary<string, float> weights = sample.Weights(AllSwapNames(sample));
        Sentence sentence = FeatureSet.Open(["DependencySwap name=DS"], weights).OpenSentence(sample.Parse);
        for (int i = 0; i < (sample.Tree.Count > 100 ? 1 : Translations); i++)
        {
            HashSet<int> covered = [];
            double future = 0;
            foreach (StepScores step in sentence.Replay(new Derivation(sample.Steps())))
            {
                covered.UnionWith(Naive.Words(step.Step));
                Assert.Equal(Naive.FutureCost(sample.Tree, covered, weights), future += step.Future, 2e-3);
            }
            Assert.Equal(0, future, 2e-3);
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void DenseFeaturesEqualANaiveCount(int seed, int words)
    {
        var sample = new RandomCase(seed, words);
        string model = Repo.Fixture("swap-v1.model");
        PairPrediction prediction = PairModel.Load(model).Predict(sample.Tree);
        float[] first = prediction.OrderScores;
        EdgeMatrix edges = prediction.Edges.BelowBest();
        Sentence sentence = FeatureSet
            .Open([
                "DependencyDistortion",
                $"ReorderingStructure model={model}",
                $"SwapModel model={model}",
                $"SwapDetails model={model}",
            ])
            .OpenSentence(sample.Parse);
        for (int i = 0; i < Translations; i++)
        {
            DerivationStep[] steps = sample.Steps();
            int[] order = Naive.Permutation(sample.Tree, steps);
            double Pairs(int[] path, Func<int, int, double> score) =>
                path.SelectMany((word, place) => path.Skip(place + 1).Select(later => score(word, later))).Sum();
            double Lead(int a, int b) => first[(a * words) + b];
            int[][] phrases = [.. steps.Select(step => Naive.Permutation(sample.Tree, [step]))];
            double[] expected =
            [
                Naive.Interruptions(sample.Tree, steps),
                edges.Score(order),
                Pairs(order, Lead),
                Pairs(order, (a, b) =>
                    Math.Min(
                        0,
                        a < b ? -prediction.SwapLogits[(a * words) + b] : prediction.SwapLogits[(b * words) + a]
                    )
                ),
                phrases.Sum(phrase => Pairs(phrase, Lead)),
                phrases.Sum(phrase => phrase.Zip(phrase.Skip(1), (from, to) => edges[from, to]).Sum()),
            ];
            IReadOnlyList<StepScores> scores = sentence.Replay(new Derivation(steps));
            foreach ((int feature, double value) in expected.Index())
            {
                double tolerance = 1e-4 * (1 + Math.Abs(value));
                Assert.Equal(value, scores.Sum(step => step.Dense[feature]), tolerance);
                Assert.Equal(
                    value,
                    scores
                        .SelectMany(step => step.Firings)
                        .Where(firing => firing.Feature + firing.Index == feature)
                        .Sum(firing => firing.Value),
                    tolerance
                );
            }
            Assert.Equal(words, scores.SelectMany(step => step.Firings).Count(firing => firing.Name == "edge"));
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void AModelOfTheOriginalOrderScoresPreorderedTextAsBefore(int seed, int words)
    {
        var sample = new RandomCase(seed, words);
        int[] preorder = Trees.Permutation(sample.Random, words),
            translated = Trees.Permutation(sample.Random, words);
        Parse preordered = Conllu.Read(LineReader.OfText(ReorderedConllu.Format(sample.Parse, preorder))).Single();
        IEnumerable<float> Dense(string order, Parse parse, IEnumerable<int> positions) =>
            FeatureSet
                .Open(
                    [
                        $"SwapModel model=swap-v1.model order={order}",
                        $"ReorderingStructure model=swap-v1.model order={order}",
                    ],
                    null,
                    Repo.Fixture("")
                )
                .OpenSentence(parse)
                .Replay(new Derivation([.. positions.Select(word => new DerivationStep(word, word, []))]))
                .SelectMany(step => step.Dense);
        Assert.Equal(
            Dense("input", sample.Parse, translated.Select(word => preorder[word])),
            Dense("original", preordered, translated),
            (a, b) => Math.Abs(a - b) < 1e-3
        );
        Assert.Contains(
            "needs OriginalId",
            Assert.Throws<InputException>(() => Dense("original", sample.Parse, translated)).Message
        );
    }

    [Theory]
    [InlineData("DependencySwap name=DS")]
    [InlineData("DependencyDistortion")]
    [InlineData("DependencyPath name=Path")]
    [InlineData("SparseOrientation name=SHR")]
    [InlineData("ReorderingStructure model=swap-v1.model")]
    [InlineData("SwapModel model=swap-v1.model")]
    [InlineData("SwapModel model=swap-v1.model guide=true")]
    [InlineData("SwapDetails model=swap-v1.model")]
    public void EqualStatesGiveEqualFutures(string line)
    {
        int recombined = 0;
        for (int seed = 0; seed < 5; seed++)
        {
            var sample = new RandomCase(seed, 9);
            DerivationStep[] phrases = sample.Steps();
            DerivationStep[][] orders =
            [
                .. Enumerable
                    .Range(0, 60)
                    .Select(_ => Trees.Permutation(sample.Random, phrases.Length).Select(i => phrases[i]).ToArray()),
            ];
            Dictionary<string, float> weights = sample.Weights(
                orders
                    .SelectMany(order => Naive.Paths(sample.Tree, order).Concat(Naive.Orientations(sample.Tree, order)))
                    .Concat(AllSwapNames(sample))
            );
            Sentence sentence = FeatureSet.Open([line], weights, Repo.Fixture("")).OpenSentence(sample.Parse);
            var firstPrefix = new Dictionary<string, DerivationStep[]>();
            foreach (DerivationStep[] order in orders)
            {
                for (int length = 1; length < order.Length; length++)
                {
                    DerivationStep[] prefix = order[..length];
                    string key = CoverageAndState(sentence, prefix);
                    if (!firstPrefix.TryAdd(key, prefix) && !firstPrefix[key].SequenceEqual(prefix))
                    {
                        recombined++;
                        Assert.Equal(
                            Scores(sentence, order).Skip(length),
                            Scores(sentence, [.. firstPrefix[key], .. order[length..]]).Skip(length)
                        );
                    }
                }
            }
        }
        Assert.True(recombined > 0, "no two hypotheses had the same state");
    }

    private static IEnumerable<string> AllSwapNames(RandomCase sample) =>
        Naive
            .RelatedPairs(sample.Tree)
            .SelectMany(pair =>
                Naive
                    .SwapNames(sample.Tree, pair.Left, pair.Right, false)
                    .Concat(Naive.SwapNames(sample.Tree, pair.Left, pair.Right, true))
            );

    private static IEnumerable<(float, float, float)> Scores(Sentence sentence, DerivationStep[] steps) =>
        sentence.Replay(new Derivation(steps)).Select(step => (step.Sparse, step.Future, step.Dense.Sum()));

    private static unsafe string CoverageAndState(Sentence sentence, DerivationStep[] steps)
    {
        ulong coverage = 0;
        byte* state = stackalloc byte[sentence.StateSize],
            next = stackalloc byte[sentence.StateSize];
        float* scores = stackalloc float[sentence.ScoreCount];
        foreach (DerivationStep step in steps)
        {
            sentence.Extend(&coverage, state, sentence.AddPhrase(step.Start, step.End, step.Links), next, scores);
            Buffer.MemoryCopy(next, state, sentence.StateSize, sentence.StateSize);
            coverage |= Bits.OfSpan(step.Start, step.End, 0);
        }
        return $"{coverage} {Convert.ToHexString(new ReadOnlySpan<byte>(state, sentence.StateSize))}";
    }
}
