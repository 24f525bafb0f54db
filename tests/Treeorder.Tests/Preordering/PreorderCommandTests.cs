using System.Text.Json.Nodes;
using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Preordering;
using Treeorder.Syntax;

namespace Treeorder.Tests.Preordering;

public sealed class PreorderCommandTests : IDisposable
{
    private const string Tree = "Owl|NOUN|2|nsubj sees|VERB|0|root [|NOUN|2|obj";

    private static readonly string Model = Repo.Fixture("preordering/pairwise-1.model");

    private readonly Scratch scratch = new();
    private readonly string parses;

    public PreorderCommandTests() => parses = scratch.Write("two.conllu", Trees.ToConllu(Tree) + Trees.ToConllu(Tree));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Text_trees_and_links_are_reordered_alike()
    {
        Run run = Preorder(
            "--alignment",
            scratch.Write("links", "0-0 1-2 2-1\n\n"),
            "--output-alignment",
            scratch["new.links"],
            "--output-parses",
            scratch["new.conllu"]
        );
        Assert.Equal(["Owl &#91; sees", "Owl &#91; sees"], run.Succeeded().Lines);
        Assert.Equal("0-0 1-1 2-2\n\n", File.ReadAllText(scratch["new.links"]));
        Assert.StartsWith(
            Trees.ToConllu("Owl|NOUN|3|nsubj [|NOUN|3|obj sees|VERB|0|root"),
            WithoutIds(File.ReadAllText(scratch["new.conllu"])),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_source_text_lends_its_tokens_and_keeps_its_blank_lines() =>
        Assert.Equal(
            ["owl [ sees", "", "OWL -LSB- sees"],
            Preorder("--source", scratch.Write("text", "owl sees [\n\nOWL sees -LSB-\n")).Succeeded().Lines
        );

    [Fact]
    public void Trees_come_through_a_pipe() =>
        Assert.Equal(
            ["0 2 1"],
            Run.Program(
                    Run.Cli,
                    ["preorder", "--model", Model, "--parses", "-", "--format", "permutation"],
                    Trees.ToConllu(Tree)
                )
                .Succeeded()
                .Lines
        );

    [Fact]
    public void A_multiword_token_survives_only_while_its_words_stay_together()
    {
        Parse parse = Conllu
            .Read(
                LineReader.OfText(
                    "# text = zum Haus\n1-2\tzum\t_\t_\t_\t_\t_\t_\t_\t_\n"
                        + Trees.ToConllu("zu|ADP|3|case dem|DET|3|det Haus|NOUN|0|root")
                )
            )
            .Single();
        Assert.Contains("\n2-3\tzum\t", ReorderedConllu.Format(parse, [2, 0, 1]), StringComparison.Ordinal);
        Assert.Equal(
            "# text = dem Haus zu\n" + Trees.ToConllu("dem|DET|2|det Haus|NOUN|0|root zu|ADP|2|case"),
            WithoutIds(ReorderedConllu.Format(parse, [1, 2, 0]))
        );
    }

    [Fact]
    public void Evaluate_scores_given_permutations()
    {
        JsonNode figures = JsonNode.Parse(
            Run.Treeorder(
                    "preorder",
                    "evaluate",
                    "--parses",
                    parses,
                    "--alignment",
                    scratch.Write("links", "0-2 1-1 2-0\n0-0 1-2 2-1\n"),
                    "--permutations",
                    scratch.Write("orders", "0 2 1\n0 2 1\n"),
                    "--json"
                )
                .Succeeded()
                .Output
        )!;
        Assert.Equal(
            (50, 0),
            ((double)figures["preordered"]!["crossingsLeft"]!, (int)figures["treeOracle"]!["crossings"]!)
        );
    }

    [Theory]
    [InlineData("1 2 3\n", "orders:1", "seems to count from 1")]
    [InlineData("0 1 2\n0 1 1\n", "orders:2", "stands twice")]
    [InlineData("0 1\n", "orders:1", "has 3 words")]
    [InlineData("0 1 2\n", "orders", "none left for the tree")]
    [InlineData("0 1 2\n0 1 2\n0\n", "orders:3", "no sentence is left")]
    public void Bad_permutations_are_refused(string text, string place, string cause) =>
        AssertRefused(
            () =>
                Permutations
                    .Pair(new SourceFiles(parses).Read(TreeColumns.Default), scratch.Write("orders", text))
                    .ToList(),
            place,
            cause
        );

    [Theory]
    [InlineData("owl sees [\nowl saw [\n", null, "text:2", "'saw' in the text")]
    [InlineData("owl sees [\n", null, "text", "none left for the tree")]
    [InlineData(null, "1-1 2-2 3-3\n1-1\n", "links:1", "from 1")]
    [InlineData(null, "0-0\n", "links", "none left for the tree")]
    [InlineData(null, "0-0\n0-0\n0-0\n", "links:3", "no tree left")]
    [InlineData(null, "\n\n", "links", "nothing to learn from")]
    public void Files_out_of_step_are_refused(string? text, string? links, string place, string cause) =>
        AssertRefused(
            () =>
                new SourceFiles(
                    parses,
                    text is null ? null : scratch.Write("text", text),
                    links is null ? null : scratch.Write("links", links)
                ).Load(TreeColumns.Default),
            place,
            cause
        );

    [Fact]
    public void A_form_with_a_space_is_named_when_a_link_overshoots() =>
        AssertRefused(
            () =>
                new SourceFiles(
                    scratch.Write("ny", Trees.ToConllu("New~York|N|2|nsubj sleeps|V|0|root").Replace('~', ' ')),
                    Alignment: scratch.Write("links", "0-0 1-1 2-2\n")
                ).Load(TreeColumns.Default),
            "link 2-2 points past the 2 words",
            "'New York'"
        );

    [Fact]
    public void A_failed_run_leaves_no_output()
    {
        Preorder("--source", scratch.Write("text", "owl sees [\nother words\n"), "--output", scratch["out"])
            .Refused("text:2");
        Assert.Empty(Directory.GetFiles(scratch.Root, "out*"));
    }

    [Theory]
    [InlineData("--positions", "needs --format plf")]
    [InlineData("--k-best 3", "needs --format plf")]
    [InlineData("--oracle", "--alignment")]
    [InlineData("--format plf --output-parses x", "no single order")]
    public void Options_that_would_do_nothing_are_usage_errors(string options, string cause)
    {
        Run run = Preorder(options.Split(' '));
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Rules_from_brackets_are_listed_and_need_brackets_again()
    {
        string brackets = scratch.Write(
            "trees",
            string.Concat(Enumerable.Repeat("(S (N Owl) (VP (V sees) (N -LSB-)))\n", 2))
        );
        Run.Treeorder(
                "train",
                "rules",
                "--parses",
                parses,
                "--alignment",
                scratch.Write("links", "0-0 1-2 2-1\n0-0 1-1 2-2\n"),
                "--brackets",
                brackets,
                "--kinds",
                "tree",
                "--min-count",
                "1",
                "--list",
                scratch["list"],
                "--output",
                scratch["rules"]
            )
            .Succeeded();
        Assert.Equal("tree\tVP: V N\t1 0\t1\t2\t0.5000", File.ReadAllLines(scratch["list"])[1]);
        Run.Treeorder("preorder", "--model", scratch["rules"], "--parses", parses).Refused("trained with --brackets");
        Assert.Contains(
            "('sees',0.5,",
            Run.Treeorder(
                    "preorder",
                    "--model",
                    scratch["rules"],
                    "--parses",
                    parses,
                    "--brackets",
                    brackets,
                    "--format",
                    "plf"
                )
                .Succeeded()
                .Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Folds_give_a_monotone_training_corpus()
    {
        (string Tree, string Links)[] corpus = Sentences.HeadFinalText(200, seed: 1);
        Run.Treeorder(
                "preorder",
                "folds",
                "--kind",
                "pairwise",
                "--parses",
                scratch.Write("train.conllu", string.Concat(corpus.Select(pair => Trees.ToConllu(pair.Tree)))),
                "--alignment",
                scratch.Write("train.links", string.Join('\n', corpus.Select(pair => pair.Links))),
                "--output-alignment",
                scratch["new.links"]
            )
            .Succeeded();
        Assert.Equal(
            corpus.Length,
            File.ReadLines(scratch["new.links"])
                .Count(line => Array.TrueForAll(Sentences.Links(line), link => link.Source == link.Target))
        );
    }

    private static void AssertRefused(Func<object> read, params string[] parts)
    {
        string message = Assert.Throws<InputException>(read).Message;
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    private Run Preorder(params string[] options) =>
        Run.Treeorder(["preorder", "--model", Model, "--parses", parses, .. options]);

    private static string WithoutIds(string conllu) =>
        string.Join(
            '\n',
            conllu.Split('\n').Select(row => row.Split("OriginalId=") is [var start, _] ? start + "_" : row)
        );
}
