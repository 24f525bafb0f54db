using System.Text.Json.Nodes;

namespace Treeorder.Tests.Inspection;

public sealed class NBestInspectionTests : IDisposable
{
    // The second entry puts "saw" between "the" and "cat", which breaks their subtree.
    private const string Stock =
        "0 ||| x y z  ||| LM0= -4 TM0= -1 -2 Other_a= 1 ||| -2.5 ||| 0-1=0-1 2=2 ||| 0-0 1-1 2-2\n"
        + "0 ||| x z y  ||| LM0= -5 TM0= -1 -2 ||| -3 ||| 0=0 2=1 1=2 ||| 0-0 1-2 2-1\n";

    private readonly Scratch scratch = new();
    private readonly string parses,
        config;

    public NBestInspectionTests()
    {
        parses = scratch.Write("p", Trees.ToConllu("the|D|2|det cat|N|3|nsubj saw|V|0|root"));
        config = scratch.Write(
            "moses.ini",
            "[feature]\nKENLM name=LM0\nDependencySwap name=DS parses=elsewhere\nDependencyDistortion name=DDP0 parses=elsewhere\n"
                + "[weight]\nLM0= 0.5\nTM0= 0.1 0.2\nDDP0= -0.25\nDS_hc_LL_root_nsubj_right_sw= 2\n"
        );
    }

    public void Dispose() => scratch.Dispose();

    private Run Inspect(string list, params string[] more) =>
        Run.Treeorder([
            "inspect",
            "--parses",
            parses,
            "--config",
            config,
            "--nbest",
            scratch.Write("list", list),
            .. more,
        ]);

    [Fact]
    public void Appended_features_have_the_right_values_and_then_verify()
    {
        Run appended = Inspect(Stock, "--append").Succeeded();

        Assert.StartsWith("0 ||| x y z  ||| LM0= -4 TM0= -1 -2 DDP0= 0 Other_a= 1 DS_", appended.Lines[0]);
        Assert.Contains("DS_hc_LL_root_nsubj_right_io= 1 ", appended.Lines[0]);
        Assert.Contains("DDP0= 1 ", appended.Lines[1]);
        Assert.Contains("DS_hc_TT_V_N_right_sw= 1 ", appended.Lines[1]);
        Assert.EndsWith("||| -3 ||| 0=0 2=1 1=2 ||| 0-0 1-2 2-1", appended.Lines[1]);
        Assert.Contains(
            "all 18 values of 2 entries are reproduced",
            Inspect(appended.Output, "--verify").Succeeded().Output
        );
        Assert.Equal(appended.Output, Inspect(appended.Output, "--append").Output);
    }

    [Fact]
    public void Phrases_without_target_words_have_none()
    {
        const string Dropped = "0 ||| y  ||| LM0= -4 ||| -2 ||| 0=0 1=0 2=1 ||| 1-0\n";

        JsonNode steps = JsonNode.Parse(Inspect(Dropped, "--json").Succeeded().Output)!["sentences"]![0]![
            "hypotheses"
        ]![0]!["steps"]!;

        Assert.Equal(["[]", "[0]", "[]"], steps.AsArray().Select(step => step!["targets"]!.ToJsonString()));
        Assert.EndsWith("||| 0=0 1=0 2=1 ||| 1-0\n", Inspect(Dropped, "--append").Output);
    }

    [Fact]
    public void Reranking_scores_each_entry_anew_and_sorts()
    {
        string[][] lines =
        [
            .. Inspect(Stock, "--rerank")
                .Succeeded()
                .Lines.Select(line => line.Split("|||", StringSplitOptions.TrimEntries)),
        ];

        Assert.Equal([("x z y", "-1.25"), ("x y z", "-2.5")], lines.Select(fields => (fields[1], fields[3])));
    }

    [Theory]
    [InlineData("DDP0= 1 ", "DDP0= 2 ", "list:2: DDP0 is 2 in the list, and 1 recomputed")]
    [InlineData("DS_hc_TT_V_N_right_sw= 1 ", "", "list:2: DS_hc_TT_V_N_right_sw is 0 in the list, and 1 recomputed")]
    [InlineData("Other_a=", "DS_extra=", "list:1: DS_extra is 1 in the list, and 0 recomputed")]
    public void A_value_that_differs_is_reported_with_its_line(string right, string wrong, string message)
    {
        string list = Inspect(Stock, "--append").Output.Replace(right, wrong);

        Run verified = Inspect(list, "--verify");

        Assert.Equal(1, verified.ExitCode);
        Assert.Contains(message, verified.Output);
        Assert.Contains(message, Inspect(list).Succeeded().Error);
    }

    [Fact]
    public void A_list_without_our_features_does_not_pass_for_verified()
    {
        Run run = Inspect(Stock, "--verify");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("no values of DS, DDP0", run.Output);
    }

    [Fact]
    public void A_comparison_weighs_the_lists_features_with_ours()
    {
        JsonNode gap = JsonNode.Parse(Inspect(Stock, "--compare", "--json").Succeeded().Output)!["sentences"]![0]![
            "comparisons"
        ]![0]!;

        Assert.Equal(
            [("DS_hc_LL_root_nsubj_right_sw", -2), ("LM0", 0.5), ("DDP0", 0.25)],
            gap["features"]!.AsArray().Take(3).Select(row => ((string)row!["name"]!, (double)row["lead"]!))
        );
        Assert.Equal((-1.25, 0.5), ((double)gap["gap"]!, (double)gap["listedGap"]!));
    }

    [Theory]
    [InlineData("", "list: the n-best list is empty")]
    [InlineData("0 ||| x ||| LM0= 1 ||| 1\n", "-include-segmentation-in-n-best")]
    [InlineData("1 ||| x ||| LM0= 1 ||| 1 ||| 0-2=0\n", "list:1: the id 1 lies past the input")]
    [InlineData(
        "0 ||| x ||| LM0= 1 ||| 1 ||| 0-1=0\n",
        "list:1: the phrases cover 2 source words, and sentence 1 has 3"
    )]
    [InlineData("0 ||| x ||| LM0= 1 ||| 1 ||| 0-2=0-5\n", "points past the 1 words of the translation")]
    public void A_list_that_does_not_fit_is_refused(string list, string message) => Inspect(list).Refused(message);

    [SkippableFact]
    public void Every_entry_of_the_decoders_100_best_list_is_reproduced()
    {
        (string data, string decoder) = (Repo.SharedData("en-ja"), Repo.Dist("bin/treeorder-decoder"));
        string trees = Path.Combine(data, "test.conllu"),
            source = scratch.Write(
                "in",
                string.Join('\n', File.ReadLines(Path.Combine(data, "test.en")).Take(20)) + "\n"
            );
        string model = scratch["model"],
            ini = scratch["all.ini"],
            list = scratch["all.nbest"];
        Run.Treeorder(
                "train",
                "swap",
                "--parses",
                Repo.Example("demo/train.conllu"),
                "--alignment",
                Repo.Example("demo/train.align"),
                "--output",
                model
            )
            .Succeeded();
        Run.Treeorder(
                "configure",
                "--config",
                Path.Combine(data, "moses.ini"),
                "--add",
                "ds,ddp,rs,path,shr,swap,details",
                "--parses",
                trees,
                "--structure-model",
                model,
                "--swap-model",
                model,
                "--train-parses",
                Path.Combine(data, "tune.conllu"),
                "--train-alignment",
                Path.Combine(data, "tune.align"),
                "--output",
                ini
            )
            .Succeeded();
        Run.Program(
                decoder,
                [
                    "-f",
                    ini,
                    "-i",
                    source,
                    "-s",
                    "50",
                    "-n-best-list",
                    list,
                    "100",
                    "-include-segmentation-in-n-best",
                    "-print-alignment-info-in-n-best",
                ]
            )
            .Succeeded();

        JsonNode verdict = JsonNode.Parse(
            Run.Treeorder("inspect", "--config", ini, "--source", source, "--nbest", list, "--verify", "--json")
                .Succeeded()
                .Output
        )!;

        Assert.Equal(
            (2000, 2000, 0),
            ((int)verdict["entries"]!, (int)verdict["matchingTotals"]!, (int)verdict["differingEntries"]!)
        );
        Assert.Equal(7, verdict["compared"]!.AsArray().Count);
    }
}
