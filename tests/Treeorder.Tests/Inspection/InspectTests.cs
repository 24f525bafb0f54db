using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Treeorder.Cli.Reports;

namespace Treeorder.Tests.Inspection;

public sealed partial class InspectTests : IDisposable
{
    private static readonly string[] Figure1 = ["inspect", "--parses", Example("conllu")];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static string Example(string suffix) => Repo.Example($"figure1/figure1.{suffix}");

    private static Run Inspect(params string[] arguments) => Run.Treeorder([.. Figure1, .. arguments]);

    private static JsonNode Sentence(Run run) =>
        JsonNode.Parse(run.Succeeded().Output)!["sentences"]!.AsArray().Single()!;

    private string ThreeTrees() =>
        scratch.Write("p", string.Concat(Enumerable.Repeat(Trees.ToConllu("a|X|2|nsubj b|V|0|root c|X|2|obj"), 3)));

    [GeneratedRegex(@"H(hc|sib)\(.*?\)")]
    private static partial Regex Firing();

    [Fact]
    public void Figure_1_of_the_swap_paper_can_be_read_off_the_text()
    {
        string text = Inspect("--derivation", Example("derivation")).Succeeded().Output;

        string[][] expected =
        [
            [
                "Hhc(发表, 佐科威, right, io)",
                "Hsib(佐科威, 在, io)",
                "Hsib(佐科威, 昨天, io)",
                "Hsib(佐科威, 讲话, io)",
            ],
            [
                "Hhc(发表, 讲话, left, io)",
                "Hsib(昨天, 讲话, sw)",
                "Hhc(发表, 昨天, right, sw)",
                "Hsib(在, 讲话, sw)",
                "Hhc(发表, 在, right, sw)",
            ],
            ["Hhc(在, 北京, left, io)", "Hsib(昨天, 在, sw)"],
            [],
            [],
        ];
        Assert.Equal(
            expected.Select(step => step.Order()),
            text.Split("\n  (")[1..].Select(step => Firing().Matches(step).Select(match => match.Value).Order())
        );
        Assert.Contains("(2) 发表 讲话 → made a speech", text);
        Assert.Contains("root·dobj  VV·NN  root·NN  VV·dobj", text);
        Assert.DoesNotContain('\e', text);
    }

    [Fact]
    public void Columns_line_up_for_wide_characters_with_and_without_colour()
    {
        string coloured = Inspect("--derivation", Example("derivation"), "--color", "always").Succeeded().Output;

        string[] lines = Regex.Replace(coloured, "\e\\[[0-9]+m", "").Split('\n');
        Assert.Contains('\e', coloured);
        Assert.Equal("  佐科威   昨天    在      北京    发表  讲话", lines[2]);
        Assert.Equal("  nsubj→4  tmod→4  prep→4  pobj→2  root  dobj→4", lines[4]);
    }

    [Fact]
    public void Json_has_each_steps_score_future_cost_and_edges()
    {
        JsonNode hypothesis = Sentence(
            Inspect("--derivation", Example("derivation"), "--weights", Example("weights"), "--json")
        )["hypotheses"]![0]!;

        JsonArray steps = hypothesis["steps"]!.AsArray();
        Assert.Equal([0.35, 1.1, 0.4, 0, 0], steps.Select(step => (double)step!["score"]!));
        Assert.Equal([1.5, 0.4, 0, 0, 0], steps.Select(step => (double)step!["futureCost"]!));
        Assert.Equal("[[0,4],[4,5]]", steps[1]!["edges"]!.ToJsonString());
        Assert.Equal(1.85, (double)hypothesis["score"]!);
        Assert.Equal(1, (double)hypothesis["values"]!["DS_hc_LL_root_dobj_left_io"]!);
    }

    [Fact]
    public void A_comparison_has_only_what_differs_with_the_largest_share_first()
    {
        JsonNode gap = Sentence(
            Inspect("--weights", Example("weights"), "--steps", "0 4-5 2 3 1", "--steps", "0-5", "--compare", "--json")
        )["comparisons"]![0]!;

        JsonArray rows = gap["features"]!.AsArray();
        Assert.Equal(0.9, (double)gap["gap"]!);
        Assert.Equal(
            ["DS_hc_LL_root_prep_right_sw", "DS_sib_LL_prep_dobj_sw", "DS_hc_LL_root_tmod_right_sw"],
            rows.Take(3).Select(row => (string)row!["name"]!)
        );
        Assert.Equal(1, rows.Sum(row => (double)row!["share"]!), 5);
        Assert.DoesNotContain(rows, row => ((string)row!["name"]!).Contains("nsubj"));
    }

    [Fact]
    public void An_alignment_gives_its_reordering_path_and_a_blank_line_the_source_order()
    {
        string parses = ThreeTrees();

        Run run = Run.Treeorder(
                "inspect",
                "--parses",
                parses,
                "--alignment",
                scratch.Write("a", "0-0 1-2 2-1\n\n0-1 1-1 2-0\n")
            )
            .Succeeded();

        Assert.Equal(
            ["a / c / b", "a / b / c", "c / a b"],
            run.Lines.Where(line => line.StartsWith("  order", StringComparison.Ordinal))
                .Select(line => line[7..].Trim())
        );
    }

    [Theory]
    [InlineData("--sentences", "2-", "2 3")]
    [InlineData("--feature", "obj right*swapped", "1 3")]
    [InlineData("--feature", "DS_hc_LL_root_nsubj_right_sw", "3")]
    [InlineData("--limit", "1", "1")]
    public void Sentences_are_chosen_by_number_or_by_feature(string option, string value, string expected)
    {
        string parses = ThreeTrees();

        Run run = Run.Treeorder(
                "inspect",
                "--parses",
                parses,
                "--derivation",
                scratch.Write("d", "0 2 1\n0 1 2\n2 1 0\n"),
                option,
                value,
                "--json"
            )
            .Succeeded();

        Assert.Equal(
            expected,
            string.Join(
                ' ',
                JsonNode.Parse(run.Output)!["sentences"]!.AsArray().Select(sentence => sentence!["sentence"])
            )
        );
    }

    [Fact]
    public void A_source_text_finds_its_trees_past_blank_lines_and_escapes()
    {
        string parses = scratch.Write(
            "p",
            Trees.ToConllu("b|X|0|root") + Trees.ToConllu("John|N|0|root 's|P|1|case -LSB-|B|1|punct")
        );

        JsonNode sentence = Sentence(
            Run.Treeorder(
                "inspect",
                "--parses",
                parses,
                "--source",
                scratch.Write("s", "\njohn &apos;s [\n"),
                "--derivation",
                scratch.Write("d", "||| \n2 0-1\n"),
                "--json"
            )
        );

        Assert.Equal(2, (int)sentence["sentence"]!);
        Assert.Equal(["john", "'s", "["], sentence["words"]!.AsArray().Select(word => (string)word!));
    }

    [Fact]
    public void A_tree_may_travel_in_the_input_line()
    {
        string config = scratch.Write("ini", "[inputtype]\n5\n[feature]\nDependencySwap name=DS\n");

        Run run = Run.Treeorder(
                "inspect",
                "--config",
                config,
                "--source",
                scratch.Write("s", "a b\tN|2|nsubj V|0|root\n"),
                "--steps",
                "b / a"
            )
            .Succeeded();

        Assert.Contains("Hhc(b, a, right, sw)", run.Output);
    }

    [Fact]
    public void Tsv_cells_stay_text_in_a_spreadsheet()
    {
        string parses = scratch.Write("p", Trees.ToConllu("=1+1|X|0|root \"|X|1|dep @a|X|1|dep -2|X|1|dep"));

        string[][] rows =
        [
            .. Run.Treeorder("inspect", "--parses", parses, "--steps", "0 1 2 3", "--format", "tsv")
                .Succeeded()
                .Lines.Select(line => line.Split('\t')),
        ];

        Assert.All(rows, row => Assert.Equal(rows[0].Length, row.Length));
        Assert.Equal(["source", "'=1+1", "'\"", "'@a", "'-2"], rows.Select(row => row[6]).Distinct());
        Assert.Contains(rows, row => row[12] == "-1");
    }

    [Fact]
    public void Control_characters_never_reach_the_terminal()
    {
        var text = new StringWriter { NewLine = "\n" };

        new Screen(text, colour: false).Grid(
            [
                ["a\e[2J", "x"],
                ["b", "y"],
            ],
            indent: 0
        );

        Assert.Equal("a\\x1B[2J  x\nb         y\n", text.ToString());
    }

    [Theory]
    [InlineData(
        "1-1 2-2 3-3 4-4 5-5 6-6\n",
        "a:1: link 6-6 points past the 6 words of the source; the file seems to count from 1"
    )]
    [InlineData("0-0 7-1\n", "source and target seem to be exchanged")]
    [InlineData("0-0\n0-0\n", "a:2: the source has 1 sentences, and none for this line")]
    [InlineData("", "ends after 0 lines")]
    public void An_alignment_that_does_not_fit_is_refused(string links, string message) =>
        Inspect("--alignment", scratch.Write("a", links)).Refused(message);

    [Theory]
    [InlineData("Give --alignment")]
    [InlineData("needs an n-best list, or two", "--steps", "0-5", "--compare")]
    [InlineData("take one --nbest", "--steps", "0-5", "--verify")]
    [InlineData("numbers from 1", "--steps", "0-5", "--sentences", "0")]
    [InlineData("needs --structure-model", "--steps", "0-5", "--add", "rs")]
    [InlineData("contradicts", "--steps", "0-5", "--json", "--format", "tsv")]
    public void Bad_usage_exits_with_2(string message, params string[] arguments)
    {
        Run run = Inspect(arguments);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }
}
