using System.Text.RegularExpressions;
using Treeorder.Features;
using Treeorder.Moses;
using Treeorder.Syntax;
using static Treeorder.Tests.InMoses.Decoders;

namespace Treeorder.Tests.InMoses;

/// <summary>Moses' own tuning tools, on trees whose tags and labels are made of the characters that those tools split at.</summary>
public sealed partial class MosesTunerTests(DemoSystem system) : IClassFixture<DemoSystem>, IDisposable
{
    private static readonly string[] Awkward =
    [
        "#",
        "$",
        ",",
        ":",
        "''",
        "nmod:poss",
        "=",
        "|",
        "|||",
        "a_b",
        "%41",
        "名词",
    ];
    private static readonly string Source = DemoSystem.Demo("tune.en"),
        Reference = DemoSystem.Demo("tune.ja");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void Names_survive_the_extractor_and_the_optimisers()
    {
        string list = scratch.Write("list", NBestText(Linked, AwkwardConfig(), File.ReadAllText(Source)));
        HashSet<string> names = SparseNames(File.ReadAllText(list));
        Assert.Superset(Awkward.ToHashSet(), names.SelectMany(SparseName.Decode).ToHashSet());
        string[] files = ["--scfile", scratch["scores.dat"], "--ffile", scratch["features.dat"]];

        Tool("extractor", [.. files, "--nbest", list, "--reference", Reference, "--allow-duplicates"]);
        Assert.Equal(names.Order(), SparseNames(File.ReadAllText(scratch["features.dat"])).Order());

        foreach (string optimiser in new[] { "pro", "kbmira" })
        {
            Tool(optimiser, [.. files, "--random-seed", "1", "--output-file", scratch[optimiser]]);
            HashSet<string> written = SparseNames(File.ReadAllText(scratch[optimiser]));
            Assert.Subset(names, written);
            Assert.Superset(Awkward.ToHashSet(), written.SelectMany(SparseName.Decode).ToHashSet());
        }

        // mert adds one dimension, the sum of the weighted sparse features.
        int dense = int.Parse(File.ReadLines(scratch["features.dat"]).First().Split(' ')[3]);
        string start = scratch.Write(
            "init.opt",
            string.Concat(
                new[] { "0.1 ", "0 ", "1 " }.Select(value => $"{string.Concat(Enumerable.Repeat(value, dense + 1))}\n")
            )
        );
        Assert.Contains(
            "Best point:",
            Tool(
                "mert",
                [
                    .. files,
                    "--ifile",
                    start,
                    "-d",
                    $"{dense}",
                    "--sparse-weights",
                    scratch.Write("sparse", $"{names.First()} 0.5\n"),
                ]
            ).Error
        );
    }

    [SkippableTheory]
    [InlineData("bin/treeorder-moses")]
    [InlineData("bin/treeorder-decoder")]
    public void Mert_moses_tunes_the_sparse_weights(string decoder)
    {
        string program = Repo.Dist(decoder);
        MertMoses(program, AwkwardConfig(), "work", iterations: 2);

        Dictionary<string, double> tuned = MosesIni.Read(scratch["work/moses.ini"]).ReadSparseWeights();
        Assert.Superset(Awkward.ToHashSet(), tuned.Keys.SelectMany(SparseName.Decode).ToHashSet());
        Assert.Contains(
            NBest(program, scratch["work/moses.ini"], File.ReadAllText(Source))[0].Features.Keys,
            tuned.ContainsKey
        );
    }

    // The route of docs/moses.md, and the reason for it.
    [SkippableFact]
    public void Starting_sparse_weights_reach_kbmira_only_as_the_first_runs_file()
    {
        string config = scratch["counts.ini"];
        string[] counts =
        [
            "--train-parses",
            DemoSystem.Demo("train.conllu"),
            "--train-alignment",
            DemoSystem.Demo("train.align"),
        ];
        Run.Treeorder([
                "configure",
                "--config",
                system.Plain,
                "--add",
                "ds",
                "--parses",
                DemoSystem.Demo("tune.conllu"),
                .. counts,
                "--output",
                config,
            ])
            .Succeeded();
        // No sentence has this label, so no tuner can learn its weight again.
        const string unseen = "DS_hc_LL_root_unseen_left_sw";
        File.AppendAllText($"{config}.sparse", $"{unseen} 0.5\n");
        Dictionary<string, double> Tuned(string work) =>
            MosesIni.Read(scratch[$"{work}/moses.ini"]).ReadSparseWeights();

        MertMoses(Ours, config, "stock", iterations: 1);
        scratch.Write("seeded/run1.sparse-weights", File.ReadAllText($"{config}.sparse"));
        MertMoses(Ours, config, "seeded", iterations: 1, "--use-config-weights-for-first-run");

        Assert.DoesNotContain(unseen, Tuned("stock"));
        Assert.Superset(MosesIni.Read(config).ReadSparseWeights().Keys.ToHashSet(), Tuned("seeded").Keys.ToHashSet());
    }

    // The same manual says to filter by the plain text: Moses' filter takes a word and the tree after its tab for one.
    [SkippableTheory]
    [InlineData("cat eats fish\n", "neko ga sakana o taberu")]
    [InlineData("cat eats fish\tNN|2|nsubj VBZ|0|root NN|2|obj\n", "neko ga fish taberu")]
    public void A_table_for_tabbed_input_is_filtered_by_its_first_column(string filterText, string expected)
    {
        string filter = Repo.Moses("scripts/training/filter-model-given-input.pl");
        string model = Repo.Fixture("decoder/text");
        Run.Program(
                "perl",
                [filter, scratch["filtered"], "moses.ini", scratch.Write("text", filterText)],
                directory: model
            )
            .Succeeded();
        string[] flags = ["-f", scratch["filtered/moses.ini"], "-inputtype", "5"];
        Run run = Run.Program(Ours, flags, "cat eats fish\tNN|2|nsubj VBZ|0|root NN|2|obj\n", model);
        Assert.Equal(expected, run.Succeeded().Output.Trim());
    }

    [GeneratedRegex(@"\b(DS|Path)_[^\s=]+")]
    private static partial Regex SparseNamePattern();

    private static HashSet<string> SparseNames(string text) =>
        [.. SparseNamePattern().Matches(text).Select(match => match.Value)];

    private Run Tool(string name, string[] arguments) =>
        Run.Program(Repo.Moses($"bin/{name}"), arguments, directory: scratch.Root).Succeeded();

    private void MertMoses(string decoder, string config, string work, int iterations, params string[] more)
    {
        string script = Repo.Moses("scripts/training/mert-moses.pl");
        string[] places = ["--mertdir", Repo.Moses("bin"), "--working-dir", scratch[work], "--no-filter-phrase-table"];
        string[] mira = ["--batch-mira", "--batch-mira-args", "-r 1", "--maximum-iterations", $"{iterations}"];
        string[] search = ["--nbest", "20", "--decoder-flags", "-search-algorithm 1 -cube-pruning-pop-limit 50"];
        Run.Program("perl", [script, Source, Reference, decoder, config, .. places, .. mira, .. search, .. more])
            .Succeeded();
    }

    private string AwkwardConfig()
    {
        var random = new Random(1);
        string Any() => Awkward[random.Next(Awkward.Length)];
        string parses = scratch.Write(
            "awkward.conllu",
            string.Concat(
                Conllu
                    .Read(DemoSystem.Demo("tune.conllu"))
                    .Select(parse =>
                        string.Concat(
                            parse.Words.Select(
                                (word, i) => $"{i + 1}\t{word.Form}\t_\tX\t{Any()}\t_\t{word.Head + 1}\t{Any()}\t_\t_\n"
                            )
                        ) + "\n"
                    )
            )
        );
        Run.Treeorder(
                "configure",
                "--config",
                system.Plain,
                "--add",
                "ds,ddp,path",
                "--parses",
                parses,
                "--output",
                scratch["awkward.ini"]
            )
            .Succeeded();
        return scratch["awkward.ini"];
    }
}
