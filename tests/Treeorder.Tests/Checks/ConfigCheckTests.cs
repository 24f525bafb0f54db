using Treeorder.Checks;

namespace Treeorder.Tests.Checks;

public sealed class ConfigCheckTests : IDisposable
{
    private static readonly Dictionary<string, string> Sound = new()
    {
        ["ini"] = """
            [feature]
            PhraseDictionaryMemory name=TM0 num-features=4 path=table
            KENLM name=LM0 path=lm
            LexicalReordering name=LR0 num-features=3 type=wbe-msd-backward-fe path=orientations
            DependencySwap name=DS parses=trees
            DependencyDistortion name=DDP0 parses=trees
            [weight]
            TM0= 0.1 0.1 0.1 0.1
            LM0= 0.5
            LR0= 0.1 0.1 0.1
            DDP0= -0.1
            [weight-file]
            sparse
            [distortion-limit]
            6
            """,
        ["table"] = "a ||| x ||| 1 1 1 1 ||| 0-0\nb ||| y ||| 0.5 1 1 1 ||| 0-0\n",
        ["orientations"] = "a ||| x ||| 0.2 0.3 0.5\n",
        ["lm"] = "\\data\\\nngram 1=2\n\n\\1-grams:\n-1\t<unk>\n-0.5\tx\n\n\\end\\\n",
        ["trees"] = Trees.ToConllu("a|N|2|nsubj b|V|0|root"),
        ["sparse"] = "DS_hc_TT_V_N_right_sw 0.5\nDS_hc_LL_root_nsubj_right_sw 0.25\n",
        ["input"] = "a b\n\n",
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private string[] Check(params (string File, string Right, string Wrong)[] faults)
    {
        foreach ((string name, string text) in Sound)
        {
            scratch.Write(
                name,
                faults
                    .Where(fault => fault.File == name)
                    .Aggregate(text, (changed, fault) => changed.Replace(fault.Right, fault.Wrong))
            );
        }
        var problems = new Problems();
        var check = new ConfigCheck(LenientIni.Read(scratch["ini"], problems)!, problems);
        check.Run(long.MaxValue);
        check.CheckInput(scratch["input"]);
        return
        [
            .. problems.All.Select(problem =>
                $"{problem.File}:{problem.Line}: {(problem.IsError ? "" : "warning: ")}{problem.Message}".Replace(
                    scratch.Root + Path.DirectorySeparatorChar,
                    ""
                )
            ),
        ];
    }

    [Fact]
    public void A_sound_configuration_has_no_problem() => Assert.Empty(Check());

    [Theory]
    [InlineData("ini", "TM0= 0.1 0.1 0.1 0.1", "TM0= 0.1", "ini:8: TM0 has 4 scores and 1 weight")]
    [InlineData("ini", "num-features=4", "num-features=5", "ini:2: TM0 has 4 scores, and num-features is 5")]
    [InlineData("ini", "LM0= 0.5", "LM0= 0,5", "ini:9: expected a finite number, found '0,5'")]
    [InlineData("ini", "LM0= 0.5", "LM0= 1e30", "ini:9: warning: the weight of LM0 is 1e+30")]
    [InlineData("ini", "LM0= 0.5", "LM0= 0.5\nLM0= 0.4", "ini:10: warning: replaces the weights that line 9")]
    [InlineData("ini", "LM0= 0.5", "LM0= 0.5\nLM1= 0.4", "ini:10: no feature is named LM1; did you mean LM0?")]
    [InlineData("ini", "DDP0= -0.1", "", "ini:6: warning: DDP0 has no line in [weight]")]
    [InlineData("ini", "path=lm", "path=my lm", "ini:3: expected key=value")]
    [InlineData("ini", "path=lm", "path=gone", "ini:3: gone: no such file")]
    [InlineData(
        "ini",
        "DependencySwap",
        "DependancySwap",
        "ini:5: there is no feature type DependancySwap; did you mean DependencySwap?"
    )]
    [InlineData(
        "ini",
        "name=DS",
        "name=DS future-cost=maybe",
        "ini:5: feature DependencySwap: future-cost takes true or false"
    )]
    [InlineData("ini", "\n6", "\nsix", "ini:15: [distortion-limit] takes a whole number")]
    [InlineData("table", " ||| 0-0", "", "table:1: warning: the table has no word alignments")]
    [InlineData("table", "0.5 1 1 1", "0.5 1 1", "table:2: the line has 3 scores, and the first has 4")]
    [InlineData("table", "0.5 1 1 1 ||| 0-0", "0.5 1 1 1 ||| 0-1", "table:2: link 0-1 lies outside")]
    [InlineData("orientations", " 0.5", "", "ini:4: the type of LR0 needs 3 scores, and its table has 2")]
    [InlineData("lm", "1=2", "1=3", "lm:2: promises 3 1-grams, and the file has 2")]
    [InlineData("lm", "\\end\\", "", "lm:0: has no \\end\\ line")]
    [InlineData("trees", "\t2\tnsubj", "\t9\tnsubj", "trees:1: the head of word 1 is 9")]
    [InlineData(
        "sparse",
        "DS_hc_LL_root_nsubj",
        "DS_hc_TT_V_N",
        "sparse:2: DS_hc_TT_V_N_right_sw already has a weight on line 1"
    )]
    [InlineData(
        "sparse",
        "TT_V_N",
        "TT_VBD_NN",
        "ini:5: warning: the weights of DS are for tags such as VBD NN, and its trees have N V"
    )]
    [InlineData(
        "input",
        "a b",
        "a c",
        "input:1: no parse of 'a c' in trees; the nearest is at trees:1: token 2 is 'c'"
    )]
    public void One_fault_is_one_problem(string file, string right, string wrong, string expected) =>
        Assert.StartsWith(expected, Assert.Single(Check((file, right, wrong))));

    [Fact]
    public void Faults_in_every_file_are_all_listed()
    {
        string[] problems = Check(
            ("ini", "LM0= 0.5", "LM0 0.5"),
            ("ini", "LR0= 0.1", "LR0= x"),
            ("table", "0.5", "-0.5"),
            ("sparse", "0.", "0,"),
            ("input", "\n\n", "\nz\n")
        );

        Assert.Equal(
            ["ini:9", "ini:10", "table:2", "sparse:1", "sparse:2", "input:2"],
            problems.Select(problem => problem.Split(": ")[0])
        );
    }

    [Fact]
    public void All_zero_weights_draw_a_warning() =>
        Assert.Equal(
            ["ini:8: warning: all dense weights are 0, so every translation ties"],
            Check(("ini", "0.1", "0"), ("ini", "0.5", "0"))
        );

    [Fact]
    public void A_file_that_is_no_ini_is_not_complained_of_line_by_line()
    {
        Run run = Run.Treeorder("check", "--config", scratch.Write("text", "one\ntwo\nthree\n"));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("does not look like a moses.ini", run.Output);
        Assert.DoesNotContain("two", run.Output);
    }
}
