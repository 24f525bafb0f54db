using Treeorder.Files;
using static Treeorder.Tests.InMoses.Decoders;

namespace Treeorder.Tests.InMoses;

/// <summary>Systems that need what only Moses has. The commands must find treeorder-moses without being told.</summary>
public sealed class OnlyInMosesTests(DemoSystem system) : IClassFixture<DemoSystem>, IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void Compact_tables_are_checked_and_tuned_with_Moses()
    {
        string ini = File.ReadAllText(Featured())
            .Replace("PhraseDictionaryMemory", "PhraseDictionaryCompact")
            .Replace(Table("phrase-table.gz"), Compact("processPhraseTableMin", "phrase-table", "-encoding", "None"))
            .Replace(Table("reordering-wbe.gz"), Compact("processLexicalTableMin", "reordering-wbe"));
        AssertServedByMoses(scratch.Write("compact.ini", ini), DemoSystem.Demo("tune.en"), "Compact");
    }

    [SkippableFact]
    public void A_factored_model_is_checked_and_tuned_with_Moses()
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
        Run tuning = WithDecoders([.. tune, "--rounds", "2", "--nbest-size", "10", "--decoder-flags", "-s 20"])
            .Succeeded();
        Assert.Contains(
            reason,
            Assert.Single(tuning.Error.Split('\n'), line => line.Contains("using treeorder-moses"))
        );

        string[] translations = Decode(Linked, scratch["tuned/moses.ini"], File.ReadAllText(source), "-s", "20")
            .Succeeded()
            .Lines;
        Assert.InRange(Treeorder.Metrics.References.Read([reference]).Evaluate(translations).Bleu, 50, 100);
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
