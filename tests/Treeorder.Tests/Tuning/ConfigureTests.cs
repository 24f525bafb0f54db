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
    [InlineData(1, "fits none", "--add", "ddp", "--option", "future-cost=true")]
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
