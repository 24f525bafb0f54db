using System.Diagnostics;
using System.Text.Json.Nodes;
using Treeorder.Cli.Reports;
using Treeorder.Decoding;
using Treeorder.Metrics;
using Treeorder.Moses;
using Treeorder.Syntax;
using Treeorder.Tuning;
using Treeorder.Workflows;
using static Treeorder.Tests.Workflows.ImprovedDemo;

namespace Treeorder.Tests.Workflows;

public sealed class ImproveTests(ImprovedDemo demo) : IClassFixture<ImprovedDemo>
{
    private string TestOutput => File.ReadAllText(Path.Combine(demo.Folder, "test.out"));

    [SkippableFact]
    public void ItReportsTheScoresOfTheOutputsThatItLeaves()
    {
        References references = References.Read([Demo("test.ja")]);
        double Bleu(string name) => references.Evaluate(File.ReadAllLines(Path.Combine(demo.Folder, name))).Bleu;

        Assert.Equal(Bleu("baseline.out"), (double)demo.Report["baseline"]!["bleu"]!);
        Assert.Equal(Bleu("test.out"), (double)demo.Report["features"]!["bleu"]!);
        Assert.True(Bleu("test.out") > Bleu("baseline.out"));
        Assert.Equal($"treeorder translate --system '{demo.Folder}' < text", (string)demo.Report["translate"]!);
        Assert.Contains(" guide=true", File.ReadAllText(Path.Combine(demo.Folder, "moses.ini")));
        Assert.Contains("<dt>with features</dt>", File.ReadAllText(Path.Combine(demo.Folder, "report.html")));
    }

    [SkippableFact]
    public void TheIniForMosesNamesTheTextModelsAndTranslatesAlike()
    {
        string config = (string)demo.Report["configForMoses"]!;

        Run decoded = Run.Program(
            Repo.Dist("bin/treeorder-decoder"),
            ["-f", config],
            File.ReadAllText(Demo("test.en"))
        );

        Assert.Equal(TestOutput, decoded.Succeeded().Output);
        Assert.Contains("path=parts/system/phrase-table.gz", File.ReadAllText(config));
        Assert.DoesNotContain(".bin", File.ReadAllText(config));
    }

    [SkippableFact]
    public void TheSearchIsComparedWithOneThatAFlagDoesNotLimit()
    {
        string log = demo.Files["flags.log"];
        string script = $"#!/bin/sh\necho \"$@\" >> '{log}'\nexec '{Repo.Dist("bin/treeorder-decoder")}' \"$@\"\n";
        var decoder = new Decoder { Program = demo.Files.Script("logging-decoder", script), Flags = new(["-dl", "0"]) };
        MosesIni ini = MosesIni.Read(Path.Combine(demo.Folder, "moses.ini"));

        SearchSpace chosen = new SearchSelection(ini, decoder, Path.Combine(demo.Folder, "search"), demo.Folder).Choose(
            SourceText.Read(Demo("tune.en"))
        );

        Assert.Equal(0, chosen.DistortionLimit);
        Assert.NotNull(chosen.GuideWidth);
        Assert.DoesNotContain("-dl", File.ReadAllText(log).Split());
    }

    [SkippableFact]
    public void AMovedFolderGivesItsTestOutputAgain()
    {
        string expected = TestOutput;
        string moved = demo.Files["moved #1"];
        Directory.Move(demo.Folder, moved);
        try
        {
            string text = File.ReadAllText(Demo("test.en"));
            Assert.Equal(expected, Run.Program(Run.Cli, ["translate", "--system", moved], text).Succeeded().Output);
            Assert.Equal(
                expected,
                Run.Program(Run.Cli, ["translate", "--system", moved, "--parses", Demo("test.conllu")], text)
                    .Succeeded()
                    .Output
            );
            Assert.Equal(
                expected,
                Run.Program(Repo.Dist("bin/treeorder-decoder"), ["-f", Path.Combine(moved, "moses.ini")], text)
                    .Succeeded()
                    .Output
            );
        }
        finally
        {
            Directory.Move(moved, demo.Folder);
        }
    }

    [SkippableFact]
    public async Task APipeGetsEachAnswerBeforeItSendsMore()
    {
        string[] expected = TestOutput.Split('\n');
        string[] source = File.ReadAllLines(Demo("test.en"));
        var start = new ProcessStartInfo(Run.Cli, ["translate", "--system", demo.Folder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using Process process = Process.Start(start)!;

        foreach ((string line, string answer) in new[] { (source[0], expected[0]), ("", ""), (source[1], expected[1]) })
        {
            await process.StandardInput.WriteLineAsync(line);
            Assert.Equal(answer, await process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2)));
        }

        process.StandardInput.Close();
        await process.WaitForExitAsync();
        Assert.Equal(0, process.ExitCode);
    }

    [SkippableFact]
    public void ItResumesWithTheSameResult()
    {
        string model = Path.Combine(demo.Folder, "parts/swap.model");
        DateTime trained = File.GetLastWriteTimeUtc(model);
        Directory.Delete(Path.Combine(demo.Folder, "features"), recursive: true);
        File.Delete(Path.Combine(demo.Folder, "test.out"));

        Run resumed = Run.Treeorder(demo.Arguments("a system", "--parser", Parser, "--json")).Succeeded();

        Assert.Equal(demo.Report.ToJsonString(), JsonNode.Parse(resumed.Output)!.ToJsonString());
        Assert.Equal(trained, File.GetLastWriteTimeUtc(model));
        Assert.Single(resumed.Error.Split('\n'), line => line.StartsWith("round 1:", StringComparison.Ordinal));
    }

    [SkippableFact]
    public void AGivenSystemWithMarkupIsImprovedFromStoredTreesAndMoreRoundsGoOn()
    {
        string config = demo.Files.Write("given.ini", File.ReadAllText(GivenSystem()) + "\n[xml-input]\nexclusive\n");
        string marked = demo.Files.Write(
            "marked.en",
            File.ReadAllText(Demo("tune.en")).Replace(" .\n", " <wall /> .\n")
        );
        string[] command =
        [
            "improve",
            .. new[] { "--train-source", Demo("train.en"), "--alignment", Demo("train.align"), "--config", config },
            .. new[] { "--source", marked, "--reference", Demo("tune.ja"), "--parses", ImprovedDemo.Trees },
            .. new[]
            {
                "--decoder",
                Repo.Dist("bin/treeorder-decoder"),
                "--nbest-size",
                "10",
                "--output",
                demo.Files["given"],
            },
        ];

        Run first = Run.Treeorder([.. command, "--rounds", "2"]).Succeeded();
        string forMoses = demo.Files["given/for-moses.ini"];
        Assert.Contains(forMoses, first.Output);
        Assert.Contains($"path={demo.Files["own/phrase-table.gz"]}", File.ReadAllText(forMoses));
        // At the width that it was tuned with, the system must give the tuning's own score.
        Run second = Run.Treeorder([.. command, "--rounds", "3", "--guide-width", $"{SearchSelection.TuningWidth}"])
            .Succeeded();

        Assert.Contains("search error", first.Error);
        Assert.Contains("going on with baseline/moses.ini", second.Error);
        Assert.Contains("--parses text.conllu < text", first.Output);
        Assert.Contains("tuning set", first.Output);
        Assert.Equal(3, TuningRecord.Read(demo.Files["given/features"]).Rounds.Count);
        string[] translate = ["translate", "--system", demo.Files["given"], "--source", marked];
        Assert.Equal(2, Run.Treeorder(translate).ExitCode);
        string[] lines = Run.Treeorder([.. translate, "--parses", Demo("tune.conllu")]).Succeeded().Lines;
        Assert.Equal(
            TuningRecord.Read(demo.Files["given/features"]).Bleu,
            References.Read([Demo("tune.ja")]).Evaluate(lines).Bleu
        );
    }

    [SkippableTheory]
    [InlineData("test.ja", "7 lines")]
    [InlineData("train.align", "train.en")]
    [InlineData("tune.en", "tree")]
    public void FaultsAreNamedBeforeTheFolderIsMade(string spoilt, string cause)
    {
        string[] lines = File.ReadAllLines(Demo(spoilt));
        string[] changed = spoilt == "tune.en" ? ["nobody parsed this", .. lines[1..]] : lines[..^1];
        string copy = demo.Files.Write($"spoilt/{spoilt}", string.Join('\n', changed));
        string[] command =
        [
            .. demo.Arguments("never", "--parses", ImprovedDemo.Trees)
                .Select(word => word == Demo(spoilt) ? copy : word),
        ];

        Run.Treeorder(command).Refused(copy, cause);
        Assert.False(Directory.Exists(demo.Files["never"]));
    }

    [SkippableFact]
    public void BadUsageAndAnUnfinishedFolderAreNamed()
    {
        Assert.Equal(2, Run.Treeorder(demo.Arguments("never", "--parses", "a", "--parser", "spacy:b")).ExitCode);
        Assert.Equal(2, Run.Treeorder(demo.Arguments("never", "--parses", "a", "--config", "b")).ExitCode);
        Run.Treeorder(demo.Arguments("never", "--parser", "command:/no/such/parser")).Refused("did not start");
        Run.Treeorder("translate", "--system", demo.Files.Root).Refused("has no system.json");
        Run.Treeorder("translate", "--system", Path.Combine(demo.Folder, "baseline")).Refused("treeorder-decoder -f");
    }

    [Fact]
    public void AStoredSystemOfVersion1Opens()
    {
        using var files = new Scratch();
        File.Copy(Repo.Fixture("workflows/system-1.json"), files["system.json"]);

        SystemRecord record = SystemRecord.Read(files.Root);

        Assert.Equal(
            (TagColumn.Xpos, "spacy:en_core_web_sm", "treeorder-moses"),
            (record.Tags, record.Parser, record.Decoder)
        );
        Assert.Equal(["-s", "50"], record.DecoderFlags);
    }

    [Theory]
    [InlineData(0, 30, "The features helped: +")]
    [InlineData(0, 1, "which may be chance")]
    [InlineData(30, 0, "The features did not help: -")]
    public void TheVerdictIsPlainAndUsersTextStaysText(int baselineRight, int featuresRight, string verdict)
    {
        const string Right = "<b> x &amp; y z";
        var references = new References(
            "reference",
            [
                [.. Enumerable.Repeat(Right, 40)],
            ]
        );
        TestedOutput Output(int right)
        {
            string[] lines =
            [
                .. Enumerable.Range(0, 40).Select(line => line < right || line == 39 ? Right : "z y x <b> <script>"),
            ];
            return new TestedOutput(lines, references.Evaluate(lines));
        }
        var test = new TestComparison(
            [.. Enumerable.Repeat("<i>", 40)],
            references,
            Output(baselineRight),
            Output(featuresRight)
        );
        var tuning = new TuningRecord(1, [new(1, 20, 1)]);

        string page = new ChangesPage(test, Metric.Bleu).ToHtml();
        var improvement = new Improvement(tuning, tuning, test)
        {
            FeaturesConfig = "moses.ini",
            Search = SearchSpace.Unlimited,
        };

        Assert.Contains(verdict, new ImprovementReport(improvement, "out").ToText());
        Assert.Contains("<mark>&lt;b&gt; x &amp; y z</mark>", page);
        Assert.DoesNotMatch("<(b|i|script)>", page);
    }

    private string GivenSystem()
    {
        string[] corpus =
        [
            "--source",
            Demo("train.en"),
            "--target",
            Demo("train.ja"),
            "--alignment",
            Demo("train.align"),
        ];
        Run.Treeorder(["train", "system", .. corpus, "--output", demo.Files["own"]]).Succeeded();
        return demo.Files["own/moses.ini"];
    }
}
