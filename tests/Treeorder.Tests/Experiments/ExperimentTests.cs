using System.Text.Json.Nodes;
using Treeorder.Experiments;

namespace Treeorder.Tests.Experiments;

public sealed class ExperimentTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void ItRunsEveryRowResumesAndRefusesOtherSettings()
    {
        string[] command =
        [
            "experiment",
            "--data",
            Repo.Example("demo"),
            "--output",
            scratch["out"],
            "--decoder",
            Repo.Dist("bin/treeorder-decoder"),
            "--decoder-flags",
            "-s 10",
            "--seeds",
            "1",
            "--folds",
            "2",
            "--nbest-size",
            "10",
            "--json",
        ];
        Run first = Run.Treeorder([.. command, "--rounds", "2"]).Succeeded();
        JsonNode tables = JsonNode.Parse(first.Output)!;
        Dictionary<string, JsonNode> rows = tables["rows"]!
            .AsArray()
            .ToDictionary(row => (string)row!["id"]!, row => row!);
        Assert.Contains("the oracle rows are left out", first.Error);
        Assert.Equal(ExperimentRow.All.Where(row => !row.Oracle).Select(row => row.Id), rows.Keys);
        var references = Treeorder.Metrics.References.Read([Repo.Example("demo/test.ja")]);
        Assert.All(rows, row =>
            Assert.Equal(
                references.Evaluate(File.ReadAllLines(scratch[$"out/rows/{row.Key}/seed1/test.out"])).Bleu,
                (double)row.Value["bleu"]!
            )
        );
        Assert.DoesNotContain("LexicalReordering", File.ReadAllText(scratch["out/rows/nolex/seed1/moses.ini"]));
        Assert.Equal(
            (double)rows["nolex-rs"]["bleu"]! - (double)rows["nolex"]["bleu"]!,
            (double)rows["nolex-rs"]["gain"]!,
            1e-9
        );
        Assert.Equal((6, 11), (tables["futureCost"]!.AsArray().Count, tables["limits"]!.AsArray().Count));

        File.Delete(scratch["out/rows/ddp/seed1/test.out"]);
        Run resumed = Run.Treeorder([.. command, "--rounds", "2"]).Succeeded();
        Assert.Equal(first.Output, resumed.Output);
        Assert.Equal(
            ["made rows/ddp/seed1/test.out"],
            resumed.Error.Split('\n').Where(line => line.StartsWith("made", StringComparison.Ordinal))
        );
        Run.Treeorder([.. command, "--rounds", "3"]).Refused("settings.txt", "begun with 'rounds: 2");
    }

    [Fact]
    public void TheSourceLanguageIsTheOneThatTheTreesMatch()
    {
        foreach (string part in new[] { "train", "tune" })
        {
            scratch.Write($"{part}.de", "Hunde\n");
            scratch.Write($"{part}.en", "dogs\n");
            scratch.Write($"{part}.conllu", Trees.ToConllu("dogs|N|0|root"));
        }
        Assert.Equal("en", ExperimentData.Open(scratch.Root).SourceLanguage);
        Run.Treeorder("experiment", "--data", scratch.Root, "--output", scratch["out"])
            .Refused("test.de: no such file");
    }

    [Fact]
    public void AChosenRowBringsThoseThatItIsComparedWith() =>
        Assert.Equal(["baseline", "nolex", "nolex-rs"], ExperimentRow.Choose(["nolex-rs"]).Select(row => row.Id));

    [Fact]
    public void AFolderOfVersion1Resumes()
    {
        File.Copy(Repo.Fixture("experiment-v1.txt"), scratch["settings.txt"]);
        scratch.Write("kept", "");
        var experiment = new Experiment(
            ExperimentData.Open(Repo.Example("demo")),
            scratch.Root,
            new ExperimentSettings(
                new(
                    new()
                    {
                        Rounds = 2,
                        NBestSize = 10,
                        Optimizer = new() { Method = Treeorder.Tuning.TuningMethod.Pro },
                    },
                    new()
                )
            )
            {
                Folds = 2,
            }
        );
        Assert.Equal(scratch["kept"], experiment.Folder.Make("kept", _ => Assert.Fail("it was made again")));
    }
}
