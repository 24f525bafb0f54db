using System.Text.Json.Nodes;
using Treeorder.Metrics;

namespace Treeorder.Tests.Metrics;

public sealed class BleuTests
{
    [Fact]
    public void Counts_are_clipped_by_any_one_reference_and_the_shorter_of_two_closest_lengths_counts()
    {
        BleuStats stats = new References(
            "r",
            [
                ["a a b c d e"],
                ["a b a a"],
            ]
        ).Bleu(0, "a  a a a\tb");
        Assert.Equal([4, 5, 2, 4, 1, 3, 0, 2, 4], ((ReadOnlySpan<int>)stats).ToArray());
        Assert.Equal(0, stats.Bleu);
    }

    [Fact]
    public void Matches_equal_a_naive_count()
    {
        var random = new Random(2);
        string[] Words() => [.. Enumerable.Range(0, random.Next(12)).Select(_ => $"{random.Next(3)}")];
        static IEnumerable<string> Ngrams(string[] words, int order) =>
            Enumerable
                .Range(0, Math.Max(0, words.Length - order + 1))
                .Select(i => string.Join(' ', words[i..(i + order)]));
        for (int trial = 0; trial < 300; trial++)
        {
            (string[] hypothesis, string[][] references) = (Words(), [Words(), Words()]);
            BleuStats stats = new SentenceReferences(references).Score(string.Join(' ', hypothesis));
            Assert.All([1, 2, 3, 4], order =>
                Assert.Equal(
                    Ngrams(hypothesis, order)
                        .CountBy(ngram => ngram)
                        .Sum(ngram =>
                            Math.Min(
                                ngram.Value,
                                references.Max(words => Ngrams(words, order).Count(other => other == ngram.Key))
                            )
                        ),
                    stats.Matches(order)
                )
            );
        }
    }

    [Fact]
    public void A_short_translation_pays_the_brevity_penalty() => Assert.Equal(100 * Math.Exp(-0.5), new References(
                "r",
                [
                    ["A b c d e f"],
                ],
                lowercase: true
            ).Bleu(0, "a B c d").Bleu, 1e-9);

    [SkippableTheory]
    [InlineData("ja", 34.85)]
    [InlineData("de", 35.21)]
    [InlineData("tr", 50.09)]
    public void It_equals_multi_bleu_on_the_output_of_Moses(string language, double expected) =>
        Assert.StartsWith(
            $"BLEU = {expected:F2},",
            Run.Treeorder(
                    "bleu",
                    "--reference",
                    Repo.SharedData($"en-{language}/test.{language}"),
                    Repo.SharedData($"en-{language}/moses/test.out")
                )
                .Succeeded()
                .Output
        );

    [Theory]
    [InlineData("a b c d", "a b c d", 100)]
    [InlineData("d c b a", "a b c d", 0)]
    [InlineData("c d a b", "a b c d", 100 * 2 / 6.0)]
    [InlineData("the dog bit the man", "the man bit the dog", 100 * 2 / 10.0)]
    [InlineData("", "a b", 0)]
    public void Ribes_is_the_share_of_pairs_in_order(string hypothesis, string reference, double expected) =>
        Assert.Equal(
            expected,
            Ribes.Score(hypothesis.Split(' ', StringSplitOptions.RemoveEmptyEntries), reference.Split(' ')),
            1e-9
        );

    [Fact]
    public void Ribes_is_damped_by_precision_and_brevity() =>
        Assert.Equal(
            100 * Math.Pow(2 / 3.0, 0.25) * Math.Exp(-0.1),
            Ribes.Score(["a", "x", "c"], ["a", "b", "c", "d", "e", "f"]),
            1e-9
        );

    [Fact]
    public void The_bootstrap_finds_a_true_gap_and_rarely_a_false_one()
    {
        var random = new Random(3);
        var references = new References(
            "r",
            [
                [.. Enumerable.Repeat("0 1 2 3 4 5 6 7 8 9", 100)],
            ]
        );
        Evaluation System(double errors) =>
            references.Evaluate([
                .. Enumerable
                    .Range(0, 100)
                    .Select(_ =>
                        string.Join(
                            ' ',
                            Enumerable.Range(0, 10).Select(word => random.NextDouble() < errors ? -1 : word)
                        )
                    ),
            ]);
        MetricComparison gap = Bootstrap.Compare([System(0.1)], [System(0.2)]).Bleu;
        Assert.True(
            gap.P < 0.01
                && gap.Difference.Low > 0
                && gap.Difference.Low < gap.Difference.Value
                && gap.Difference.Value < gap.Difference.High
        );
        Assert.InRange(
            Enumerable
                .Range(0, 100)
                .Count(seed => Bootstrap.Compare([System(0.2)], [System(0.2)], 200, seed).Bleu.P < 0.05),
            1,
            11
        );
    }

    [Fact]
    public void The_command_compares_with_a_baseline_and_refuses_files_out_of_step()
    {
        using var files = new Scratch();
        string reference = files.Write("reference", "a b c d\ne f g h\n");
        JsonNode report = JsonNode.Parse(
            Run.Program(
                    Run.Cli,
                    ["bleu", "--reference", reference, "--baseline", reference, "--json"],
                    "\uFEFFa b c d \r\ne f g h"
                )
                .Succeeded()
                .Output
        )!;
        Assert.Equal((100, 1), ((double)report["bleu"]!, (double)report["comparison"]!["bleu"]!["p"]!));
        Run.Treeorder("bleu", "--reference", reference, files.Write("short", "a b c d\n"))
            .Refused("short: has 1 lines", "reference has 2");
    }
}
