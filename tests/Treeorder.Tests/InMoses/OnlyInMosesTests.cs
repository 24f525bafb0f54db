using Treeorder.Files;
using Treeorder.Moses;
using static Treeorder.Tests.InMoses.Decoders;

namespace Treeorder.Tests.InMoses;

/// <summary>Systems that need what only Moses has. The commands must find treeorder-moses without being told.</summary>
public sealed class OnlyInMosesTests(DemoSystem system) : IClassFixture<DemoSystem>, IDisposable
{
    private static readonly string[] Quickly = ["--rounds", "2", "--nbest-size", "10", "--decoder-flags", "-s 20"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void Compact_tables_are_served_by_Moses()
    {
        string ini = File.ReadAllText(Featured())
            .Replace("PhraseDictionaryMemory", "PhraseDictionaryCompact")
            .Replace(Table("phrase-table.gz"), Compact("processPhraseTableMin", "phrase-table", "-encoding", "None"))
            .Replace(Table("reordering-wbe.gz"), Compact("processLexicalTableMin", "reordering-wbe"));
        AssertServedByMoses(scratch.Write("compact.ini", ini), DemoSystem.Demo("tune.en"), "Compact");

        foreach (string file in Directory.GetFiles(DemoSystem.Demo(""), "t*"))
        {
            File.Copy(file, scratch[$"data/{Path.GetFileName(file)}"]);
        }
        string[] folders = ["--data", scratch["data"], "--output", scratch["experiment"]];
        Run experiment = WithDecoders(["experiment", .. folders, "--rows", "ddp", "--seeds", "1", .. Quickly])
            .Succeeded();
        Assert.Contains("using treeorder-moses", experiment.Error);
    }

    [SkippableFact]
    public void A_factored_model_is_served_by_Moses()
    {
        // The tables translate the second factor, so a decoder that read the first would know no word.
        static string Stem(string word) => word.ToUpperInvariant();
        string ini = File.ReadAllText(Featured())
            .Replace("[input-factors]\n0\n", "[input-factors]\n0\n1\n")
            .Replace("input-factor=0", "input-factor=1");
        foreach (string table in new[] { "phrase-table", "reordering-wbe", "reordering-hier" })
        {
            IEnumerable<string[]> entries = LineReader.Lines(Table($"{table}.gz")).Select(line => line.Split("|||", 2));
            File.WriteAllLines(scratch[table], entries.Select(entry => $"{Stem(entry[0])}|||{entry[1]}"));
            ini = ini.Replace(Table($"{table}.gz"), scratch[table]);
        }
        File.WriteAllLines(
            scratch["source"],
            File.ReadLines(DemoSystem.Demo("tune.en"))
                .Select(line => string.Join(' ', line.Split(' ').Select(word => $"{word}|{Stem(word)}")))
        );
        AssertServedByMoses(scratch.Write("factored.ini", ini), scratch["source"], "factor");
    }

    [SkippableFact]
    public void A_Moses_with_tcmalloc_keeps_it()
    {
        static bool HasTcmalloc(string program) => Run.Program("ldd", [program]).Output.Contains("libtcmalloc");
        Skip.IfNot(HasTcmalloc(Stock), "this Moses does not load tcmalloc");
        Assert.True(HasTcmalloc(Linked));
    }

    private static Run WithDecoders(params string[] arguments) =>
        Run.Program(
            "env",
            [
                $"PATH={Path.GetDirectoryName(Linked)}:{Environment.GetEnvironmentVariable("PATH")}",
                Run.Cli,
                .. arguments,
            ]
        );

    private void AssertServedByMoses(string config, string source, string reason)
    {
        string reference = DemoSystem.Demo("tune.ja");
        Run check = WithDecoders("check", "--config", config, "--source", source).Succeeded();
        Assert.Matches($"treeorder-moses.*{reason}", check.Output + check.Error);

        string[] tune =
        [
            "tune",
            "--config",
            config,
            "--source",
            source,
            "--reference",
            reference,
            "--output",
            scratch["tuned"],
        ];
        Run tuning = WithDecoders([.. tune, .. Quickly]).Succeeded();
        Assert.Contains(
            reason,
            Assert.Single(tuning.Error.Split('\n'), line => line.Contains("using treeorder-moses"))
        );

        string[] translations = Decode(Linked, scratch["tuned/moses.ini"], File.ReadAllText(source), "-s", "20")
            .Succeeded()
            .Lines;
        Assert.InRange(Treeorder.Metrics.References.Read([reference]).Evaluate(translations).Bleu, 50, 100);

        MosesIni plain = MosesIni.Read(config);
        plain.Features.Where(feature => feature.Name is "DS" or "DDP0").ToList().ForEach(plain.RemoveFeature);
        plain.Write(scratch["data/moses.ini"]);
        AssertImprovedByMoses(scratch["data/moses.ini"], source);
    }

    private void AssertImprovedByMoses(string config, string source)
    {
        string reference = DemoSystem.Demo("tune.ja");
        string trees = DemoSystem.Demo("tune.conllu");
        string[] corpus =
        [
            "--train-source",
            DemoSystem.Demo("train.en"),
            "--alignment",
            DemoSystem.Demo("train.align"),
        ];
        string[] tuning =
        [
            "--source",
            source,
            "--reference",
            reference,
            "--parses",
            $"{DemoSystem.Demo("train.conllu")},{trees}",
        ];
        string[] test = ["--test-source", source, "--test-reference", reference];

        Run improving = WithDecoders([
                "improve",
                "--config",
                config,
                .. corpus,
                .. tuning,
                .. test,
                .. Quickly,
                "--output",
                scratch["improved"],
            ])
            .Succeeded();
        Directory.Move(scratch["improved"], scratch["moved"]);
        Run translating = WithDecoders("translate", "--system", scratch["moved"], "--source", source, "--parses", trees)
            .Succeeded();

        Assert.Single(improving.Error.Split('\n'), line => line.Contains("using treeorder-moses"));
        Assert.Equal(File.ReadAllText(scratch["moved/test.out"]), translating.Output);
    }

    private string Featured()
    {
        Repo.Moses("");
        Run.Treeorder(
                "configure",
                "--config",
                system.Plain,
                "--add",
                "ds,ddp",
                "--parses",
                DemoSystem.Demo("tune.conllu"),
                "--output",
                scratch["syntax.ini"]
            )
            .Succeeded();
        return scratch["syntax.ini"];
    }

    private string Table(string name) => Path.Combine(Path.GetDirectoryName(system.Plain)!, name);

    private string Compact(string tool, string table, params string[] options)
    {
        string program = Repo.Moses($"bin/{tool}");
        Skip.IfNot(File.Exists(program), "this Moses was built without CMPH");
        Run.Program(program, ["-in", Table($"{table}.gz"), "-out", scratch[table], "-threads", "1", .. options])
            .Succeeded();
        return scratch[table];
    }
}
