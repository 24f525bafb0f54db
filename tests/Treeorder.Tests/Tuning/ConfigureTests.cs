using Treeorder.Features.Scorers;
using Treeorder.Moses;

namespace Treeorder.Tests.Tuning;

public sealed class ConfigureTests : IDisposable
{
    internal const string Tree =
        "1\tShe\t_\tPRON\t_\t_\t2\tnsubj\t_\t_\n2\treads\t_\tVERB\t_\t_\t0\troot\t_\t_\n3\tbooks\t_\tNOUN\t_\t_\t2\tobj\t_\t_\n\n";

    private readonly Scratch files = new();

    public ConfigureTests()
    {
        files.Write("system/table", "");
        files.Write(
            "system/moses.ini",
            "[feature]\nUnknownWordPenalty\nPhraseDictionaryMemory name=TM0 path=table\n[weight]\nUnknownWordPenalty0= 1\nTM0= 6 -4\nTM0_old= 0.5\n"
        );
        files.Write("a.conllu", string.Concat(Enumerable.Repeat(Tree, 6)));
        files.Write("a.align", string.Concat(Enumerable.Repeat("0-0 1-2 2-1\n", 6)));
    }

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_stray_comma_in_an_options_files_is_passed_over()
    {
        Configure("--add", "ds", "--option", "ds:parses=a.conllu,").Succeeded();

        Assert.Equal(files["a.conllu"], MosesIni.Read(files["new/moses.ini"]).Feature("DS")!["parses"]);
        Configure("--add", "ds", "--option", "ds:parses=,").Refused("expected an option");
    }

    [Fact]
    public void Features_get_absolute_paths_and_weights_in_the_scale_of_the_ini()
    {
        Configure(
                "--add",
                "ds,ddp,rs,shr",
                "--structure-oracle",
                "a.align",
                "--option",
                "ds:future-cost=false",
                "--option",
                "tags=upos"
            )
            .Succeeded();
        MosesIni ini = MosesIni.Read(files["new/moses.ini"]);
        Assert.Equal(
            $"DependencySwap name=DS parses={files["a.conllu"]} future-cost=false tags=upos",
            ini.Feature("DS")!.ToString()
        );
        Assert.Equal(files["system/table"], ini.Feature("TM0")!["path"]);
        Assert.Equal(files["a.align"], ini.Feature("RS0")!["oracle"]);
        Assert.Equal(10 * DependencyDistortion.Type.StartingWeights[0], ini.Weights["DDP0"][0], 1e-3);
        Assert.Equal(["books", "reads", "she"], File.ReadAllLines(ini.Feature("SHR")!["frequent-words"]!));
    }

    [Fact]
    public void Recommended_features_need_the_swap_model_named_once()
    {
        string model = Repo.Fixture("swap-v1.model");
        File.Copy(model, files["swap.model"]);

        Configure("--add", "recommended", "--swap-model", "swap.model").Succeeded();

        MosesIni ini = MosesIni.Read(files["new/moses.ini"]);
        Assert.Equal(
            ["DDP0", "RS0", "SM0", "SD0", "DS", "Path", "SHR"],
            ini.Features.Skip(2).Select(feature => feature.Name)
        );
        Assert.Equal(files["swap.model"], ini.Feature("RS0")!["model"]);
    }

    [Fact]
    public void Links_are_laid_on_the_tokens_of_the_training_text()
    {
        const string Contracted =
            "1\ter\t_\tX\t_\t_\t2\tnsubj\t_\t_\n2\tgeht\t_\tX\t_\t_\t0\troot\t_\t_\n3-4\tzum\t_\t_\t_\t_\t_\t_\t_\t_\n"
            + "3\tzu\t_\tX\t_\t_\t5\tcase\t_\t_\n4\tdem\t_\tX\t_\t_\t5\tdet\t_\t_\n5\tHaus\t_\tX\t_\t_\t2\tobl\t_\t_\n\n";
        files.Write("b.conllu", string.Concat(Enumerable.Repeat(Contracted, 30)));
        files.Write("b.align", string.Concat(Enumerable.Repeat("0-0 1-3 2-2 3-1\n", 30)));
        files.Write("b.txt", string.Concat(Enumerable.Repeat("er geht zum Haus\n", 30)));
        string[] command = ["--add", "ds", "--train-parses", "b.conllu", "--train-alignment", "b.align"];

        Assert.Contains("warning", Configure(command).Succeeded().Error);
        Assert.DoesNotContain("warning", Configure([.. command, "--train-source", "b.txt"]).Succeeded().Error);

        Dictionary<string, double> sparse = MosesIni.Read(files["new/moses.ini"]).ReadSparseWeights();
        Assert.InRange(sparse["DS_hc_LL_root_obl_left_io"], double.NegativeInfinity, -1e-3);
    }

    [Fact]
    public void Swap_weights_start_from_the_training_corpus_and_others_are_kept()
    {
        Configure("--add", "ds", "--train-parses", "a.conllu", "--train-alignment", "a.align").Succeeded();
        Dictionary<string, double> sparse = MosesIni.Read(files["new/moses.ini"]).ReadSparseWeights();
        Assert.True(
            sparse.GetValueOrDefault("DS_hc_LL_root_obj_left_sw")
                > sparse.GetValueOrDefault("DS_hc_LL_root_obj_left_io")
        );
        Assert.True(
            sparse.GetValueOrDefault("DS_hc_LL_root_nsubj_right_sw")
                < sparse.GetValueOrDefault("DS_hc_LL_root_nsubj_right_io")
        );
        Assert.Equal(0.5, sparse["TM0_old"]);
    }

    [Theory]
    [InlineData(2, "not 'dss'", "--add", "dss")]
    [InlineData(2, "rs needs one of", "--add", "rs")]
    [InlineData(1, "absent: no such file", "--add", "swap", "--swap-model", "absent")]
    [InlineData(1, "a.align", "--add", "swap", "--swap-model", "a.align")]
    [InlineData(1, "future-cost takes true or false", "--add", "ds", "--option", "future-cost=maybe")]
    [InlineData(1, "applies to none", "--add", "ddp", "--option", "future-cost=true")]
    [InlineData(1, "there is a feature TM0 already", "--add", "ddp", "--option", "ddp:name=TM0")]
    [InlineData(1, "holds a space", "--add", "swap", "--swap-model", "my model")]
    public void A_wrong_request_writes_nothing(int status, string cause, params string[] arguments)
    {
        Run run = Configure(arguments);
        Assert.Equal(status, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.False(Directory.Exists(files["new"]));
    }

    private Run Configure(params string[] more) =>
        Run.Program(
            Run.Cli,
            ["configure", "--config", "system/moses.ini", "--parses", "a.conllu", "--output", "new/moses.ini", .. more],
            directory: files.Root
        );
}
