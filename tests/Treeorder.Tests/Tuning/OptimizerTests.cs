using System.Numerics.Tensors;
using Treeorder.Metrics;
using Treeorder.Moses;
using Treeorder.Tuning;
using Treeorder.Tuning.Lists;

namespace Treeorder.Tests.Tuning;

public sealed class OptimizerTests
{
    private const int SparseCount = 30;

    private static readonly double[] Planted = [.. Enumerable.Range(0, SparseCount).Select(i => Math.Sin(1.7 * i))];

    private readonly List<string> warnings = [];

    public static TheoryData<string> Methods => ["xbleu", "pro", "mert", "mira"];

    [Theory]
    [InlineData("pro")]
    [InlineData("xbleu")]
    [InlineData("mira")]
    public void Planted_sparse_weights_are_recovered(string method)
    {
        NamedWeights tuned = Tune(Pool(), Start(), Settings(method)).Weights;
        Assert.InRange(
            TensorPrimitives.CosineSimilarity<double>(Planted, [.. Planted.Select((_, i) => tuned.Sparse[$"S_{i}"])]),
            0.9,
            1
        );
    }

    [Fact]
    public void Held_out_sentences_hold_back_sparse_features_that_are_noise()
    {
        Assert.InRange(Tune(Pool(), Start(), Settings("xbleu")).Step.SparsePenalty!.Value, 0, 10);
        Assert.InRange(
            Tune(Pool(sparseMatters: 0), Start(), Settings("xbleu")).Step.SparsePenalty!.Value,
            30,
            double.PositiveInfinity
        );
    }

    [Fact]
    public void Mert_tunes_one_scale_for_a_sparse_group()
    {
        NamedWeights start = Start() with
        {
            Sparse = Planted.Index().ToDictionary(weight => $"S_{weight.Index}", weight => -0.01 * weight.Item),
        };
        NamedWeights tuned = Tune(Pool(), start, Settings("mert")).Weights;
        double scale = tuned.Sparse["S_1"] / Planted[1];
        Assert.InRange(scale / tuned.Dense["Good0"][0], 0.6, 1.6);
        Assert.All(Enumerable.Range(1, SparseCount - 1), i =>
            Assert.Equal(scale * Planted[i], tuned.Sparse[$"S_{i}"], 1e-6)
        );
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Any_thread_count_gives_the_same_weights(string method)
    {
        NamedWeights one = Tune(Pool(), Start(), Settings(method) with { Threads = 1 }).Weights,
            many = Tune(Pool(), Start(), Settings(method) with { Threads = 5 }).Weights;
        Assert.Equal(one.Dense.Values, many.Dense.Values);
        Assert.Equal(one.Sparse, many.Sparse);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_constant_feature_with_a_huge_weight_does_not_collapse_the_others(string method)
    {
        HypothesisPool pool = Pool(sparseMatters: 0);
        NamedWeights usual = Tune(pool, Start(), Settings(method)).Weights,
            tuned = Tune(pool, Start(constant: 1e30), Settings(method)).Weights;
        Assert.Equal(usual.Dense["Good0"], tuned.Dense["Good0"]);
        Assert.Equal([0], tuned.Dense["Constant0"]);
        Assert.Contains(warnings, warning => warning.Contains("Constant0 never varies") && warning.Contains("1e+30"));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_feature_that_varies_only_in_its_last_digit_counts_as_constant(string method)
    {
        NamedWeights exact = Tune(Pool(sparseMatters: 0), Start(), Settings(method)).Weights;

        NamedWeights rounded = Tune(Pool(sparseMatters: 0, roundingError: 1e-5), Start(), Settings(method)).Weights;

        Assert.Equal(exact.Dense["Good0"], rounded.Dense["Good0"]);
        Assert.Equal([0.5], rounded.Dense["Constant0"]);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Tuning_from_zero_works_and_warns(string method)
    {
        HypothesisPool pool = Pool(sparseMatters: 0);
        NamedWeights zero = Start();
        zero.Dense.Values.ToList().ForEach(values => Array.Clear(values));
        Assert.Equal(
            pool.Choose(Tune(pool, Start(), Settings(method)).Weights).Bleu,
            pool.Choose(Tune(pool, zero, Settings(method)).Weights).Bleu,
            2.0
        );
        Assert.Contains(warnings, warning => warning.Contains("every starting weight"));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Output_that_starts_short_gets_the_reference_length(string method)
    {
        HypothesisPool pool = Pool(sparseMatters: 0);
        Assert.InRange(pool.Choose(Start(wordPenalty: 1)).LengthRatio, 0, 0.9);
        Assert.InRange(
            pool.Choose(Tune(pool, Start(wordPenalty: 1), Settings(method)).Weights).LengthRatio,
            0.98,
            1.05
        );
    }

    [Fact]
    public void Duplicates_are_judged_on_sparse_values_too()
    {
        using var files = new Scratch();
        string list = files.Write(
            "list",
            """
            0 ||| a b ||| LM0= -1 S_x= 1 S_y= 2 ||| 0
            0 ||| a b ||| LM0= -1 S_y= 2 S_x= 1 S_z= 0 ||| 0
            0 ||| a b ||| LM0= -1 S_x= 1 ||| 0
            0 ||| a c ||| LM0= -1 S_x= 1 ||| 0
            """
        );
        Assert.Equal(
            3,
            ListOptimization
                .ReadNBest(
                    [list, list],
                    new References(
                        "reference",
                        [
                            ["a b"],
                        ]
                    )
                )
                .Count
        );
    }

    [Fact]
    public void Rows_of_a_later_list_are_small_and_keep_their_values()
    {
        var sentence = new PooledSentence();
        SparseValue[] Firing(int first, int extra) =>
            [.. Enumerable.Range(first, 50).Append(extra).Select(id => new SparseValue(id, 1))];
        sentence.InternRow(Firing(0, 200));
        sentence.EndList();
        sentence.InternRow(Firing(100, 200));
        int row = sentence.InternRow(Firing(100, 201));
        float[] weights = [.. Enumerable.Range(0, 202).Select(id => (float)id)];
        float[] scores = new float[3];
        float[] sum = new float[202];
        List<SparseValue> expanded = [];

        sentence.Rows.Score(weights, scores);
        sentence.Rows.Expand(row, expanded);
        sentence.Rows.AddUp([0, 0, 2], sum);

        Assert.Equal([new(200, -1), new(201, 1)], sentence.Rows.Stored(row).ToArray());
        Assert.Equal([0, 5000, 5001], scores);
        Assert.Equal(5001, expanded.Sum(entry => entry.Id * entry.Value));
        Assert.Equal(2 * 5001, TensorPrimitives.Dot(sum, weights));
    }

    private static OptimizerSettings Settings(string method) =>
        new() { Method = Enum.Parse<TuningMethod>(method, ignoreCase: true) };

    private static NamedWeights Start(double constant = 0.5, double wordPenalty = 0) =>
        new(
            new()
            {
                ["Good0"] = [0.2],
                ["Noise0"] = [0.3],
                ["WordPenalty0"] = [wordPenalty],
                ["Constant0"] = [constant],
            },
            []
        );

    private (NamedWeights Weights, OptimizerStep Step) Tune(
        HypothesisPool pool,
        NamedWeights start,
        OptimizerSettings settings
    )
    {
        using var listening = Notices.Listen(notice => warnings.Add(notice.Text));
        var optimizer = new Optimizer(pool, start, settings);
        OptimizerStep step = optimizer.Step();
        return (step.Weights.Named, step);
    }

    // A hypothesis's precision follows Good0, its planted sparse weights, and chance.
    private static HypothesisPool Pool(double sparseMatters = 1, double roundingError = 0)
    {
        var random = new Random(11);
        var pool = new HypothesisPool();
        pool.UseLayout(
            [new("Good0", 0, 1), new("Noise0", 1, 1), new("WordPenalty0", 2, 1), new("Constant0", 3, 1)],
            "pool"
        );
        for (int i = 0; i < 150 * 40; i++)
        {
            int[] fired = [.. Enumerable.Range(0, 3).Select(_ => random.Next(SparseCount))];
            double good = 2 * (random.NextDouble() - random.NextDouble());
            double precision =
                1
                / (1 + Math.Exp(-0.3 * (good + (sparseMatters * fired.Sum(id => Planted[id])) + random.NextDouble())));
            BleuStats stats = default;
            for (int order = 0, length = random.Next(24, 36); order < BleuStats.Orders; order++)
            {
                (stats[2 * order], stats[(2 * order) + 1]) = (
                    (int)Math.Round(precision * (Math.Min(length, 30) - order)),
                    length - order
                );
            }
            stats[BleuStats.Size - 1] = 30;
            PooledSentence sentence = pool[i / 40];
            int row = sentence.InternRow(
                Array.ConvertAll(fired, id => new SparseValue(pool.SparseNames.Intern($"S_{id}"), 1))
            );
            sentence.Add(
                [good, random.NextDouble(), -stats.Length, 3 + (i % 2 * roundingError)],
                row,
                new SentenceStats(stats)
            );
        }
        return pool;
    }
}
