namespace Treeorder.Tests.NativeDecoder;

/// <summary>treeorder-decoder against Moses' recorded output for a tiny model. Pruning is off, so all of it must agree.</summary>
public sealed class UnprunedSearchTests : IDisposable
{
    private const string Plain = "cat eats fish\nfish dog 7 eats\neats fish cat eats\n";
    private const string Marked = """
        cat <zone> eats <wall /> fish </zone> a b
        a <zone> b <zone> eats fish </zone> </zone> c
        a eats <wall /> fish b <zone> c d </zone>
        <zone> a eats </zone> <zone> fish <wall /> b </zone> c

        """;
    private const string Lattices = """
        ((('cat',1,1),('dog',0.5,3),),(('eats',0.7,1),('fish',0.3,2),),(('fish',1,2),),(('eats',0.9,1),),)

        """;

    private readonly Scratch scratch = new();

    public UnprunedSearchTests()
    {
        foreach (string file in Directory.GetFiles(Repo.Fixture("decoder/text")))
        {
            File.Copy(file, scratch[Path.GetFileName(file)]);
        }
    }

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("limit", Plain, "-distortion-limit", "2")]
    [InlineData("early-cost", Plain, "-early-distortion-cost")]
    [InlineData("drop-unknown", Plain, "-drop-unknown")]
    [InlineData("mark-unknown", Plain, "-mark-unknown")]
    [InlineData("cube", Plain, "-search-algorithm", "1", "-cube-pruning-pop-limit", "100000")]
    [InlineData("punctuation", "cat eats , fish a .\n", "-mp")]
    [InlineData("zones", Marked, "-xml-input", "exclusive")]
    [InlineData("zones-limit", Marked, "-xml-input", "exclusive", "-distortion-limit", "3")]
    [InlineData(
        "lattice",
        Lattices,
        "-inputtype",
        "2",
        "-feature-add",
        "InputFeature num-features=1 num-input-features=1 real-word-count=0",
        "-weight-add",
        "InputFeature0= 1"
    )]
    public void ListsTheSameDerivations(string name, string input, params string[] flags) =>
        AssertSameLists(name, input, flags);

    [SkippableTheory]
    [InlineData("hier-msd-bidirectional-fe", 6, 6)]
    [InlineData("hier-mslr-forward-fe", 4, 4)]
    [InlineData("hier-leftright-bidirectional-fe", 4, 4)]
    [InlineData("phrase-monotonicity-bidirectional-fe", 4, 4)]
    [InlineData("wbe-mslr-backward-f", 4, 4)]
    [InlineData("wbe-msd-bidirectional-fe-collapseff", 6, 2)]
    public void ScoresEachReorderingType(string type, int columns, int values)
    {
        scratch.Write(
            "reordering-table",
            string.Concat(
                File.ReadLines(scratch["reordering-table"])
                    .Select(line => line.Split(" ||| "))
                    .Select(fields =>
                        $"{fields[0]} ||| {(type.Contains("-fe") ? fields[1] + " ||| " : "")}{string.Join(' ', fields[2].Split(' ')[..columns])}\n"
                    )
                    .ToList()
            )
        );
        scratch.Write(
            "moses.ini",
            File.ReadAllText(scratch["moses.ini"])
                .Replace("num-features=6 type=wbe-msd-bidirectional-fe", $"num-features={values} type={type}")
                .Replace(
                    "reordering-table input-factor=0 output-factor=0",
                    "reordering-table input-factor=0" + (type.Contains("-fe") ? " output-factor=0" : "")
                )
                .Replace("LR= 0.1 0.1 0.1 0.1 0.1 0.1", "LR=" + string.Concat(Enumerable.Repeat(" 0.1", values)))
        );
        AssertSameLists(type, Plain, []);
    }

    [SkippableTheory]
    [InlineData("mbr", "-mbr")]
    [InlineData("mbr-scale", "-mbr", "-mbr-scale", "0.1")]
    [InlineData("segmentation", "-report-segmentation", "-print-id")]
    [InlineData("alignment", "-print-alignment-info")]
    public void PrintsTheSameTranslations(string name, params string[] flags) =>
        Assert.Equal(
            Recorded.Output($"tiny-{name}.out", () => Decode(Repo.Moses("bin/moses"), Plain, flags).Output),
            Decode(Repo.Dist("bin/treeorder-decoder"), Plain, flags).Output
        );

    private void AssertSameLists(string name, string input, string[] flags)
    {
        flags =
        [
            .. flags,
            "-n-best-list",
            "-",
            "10000",
            "-include-segmentation-in-n-best",
            "-print-alignment-info-in-n-best",
        ];
        string recorded = Recorded.Output($"tiny-{name}.nbest", () =>
            Decode(Repo.Moses("bin/moses"), input, flags).Output
        );
        // Moses' segmentation underflows where the first target is empty.
        ListEntry[] moses = ListEntry.Parse(recorded.Replace($"=0-{ulong.MaxValue}", "=0"));
        ListEntry[] ours = ListEntry.Parse(Decode(Repo.Dist("bin/treeorder-decoder"), input, flags).Lines);
        Assert.Equal(1, ListEntry.AssertSharedDerivationsAgree(moses, ours));
        Assert.Equal(moses.Length, ours.Length);
    }

    private Run Decode(string program, string input, string[] flags) =>
        Run.Program(
                program,
                ["-f", "moses.ini", "-stack", "10000", "-beam-threshold", "0", .. flags],
                input,
                scratch.Root
            )
            .Succeeded();
}
