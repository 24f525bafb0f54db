using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Structure;
using Treeorder.Syntax;

namespace Treeorder.Tests.Structure;

public sealed class ModelTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(EdgeLoss.Softmax)]
    [InlineData(EdgeLoss.Margin)]
    public void StructureModelsLearnAVerbFinalOrder(EdgeLoss loss)
    {
        var model = StructureModel.Train(VerbFinal(1, 60), TreeColumns.Default, loss: loss, epochs: 10);
        Assert.All(VerbFinal(2, 20), item =>
            Assert.Equal(ReorderingPath.Extract(item.Tree, item.Links), OrderSearch.BestPath(model.Score(item.Tree)))
        );
    }

    [Fact]
    public void SwapModelsLearnItWhateverTheThreadsAndSurviveSaving()
    {
        SwapModel.Train(VerbFinal(1, 60), TreeColumns.Default, threads: 1, epochs: 10).Save(scratch["one"]);
        var trained = SwapModel.Train(VerbFinal(1, 60), TreeColumns.Default, threads: 16, epochs: 10);
        trained.Save(scratch["two"]);
        Assert.Equal(File.ReadAllBytes(scratch["one"]), File.ReadAllBytes(scratch["two"]));
        var loaded = SwapModel.Load(scratch["two"]);
        foreach (AlignedTree item in VerbFinal(2, 20))
        {
            Assert.Equal(ReorderingPath.Extract(item.Tree, item.Links), loaded.BestOrders(item.Tree)[0].Order);
            Assert.Equal(trained.BestOrders(item.Tree)[0].Cost, loaded.BestOrders(item.Tree)[0].Cost);
        }
    }

    [Theory]
    [InlineData("swap-v1")]
    [InlineData("structure-v1")]
    [InlineData("swap-v2")]
    public void StoredModelsGiveTheirStoredScores(string name)
    {
        EdgeMatrix stored = EdgeMatrixFile.Read(Repo.Fixture($"{name}.scores")).Single().Matrix;
        EdgeMatrix scored = StructureModel
            .Load(Repo.Fixture($"{name}.model"))
            .Score(
                Conllu.Read(Repo.Fixture("scored-sentence.conllu")).Single().ToTree(new TreeColumns(TagColumn.Upos))
            );
        for (int to = 0; to < stored.Words; to++)
        {
            Assert.All(Enumerable.Range(-1, stored.Words + 1).Where(from => from != to), from =>
                Assert.Equal(stored[from, to], scored[from, to], 1e-3)
            );
        }
    }

    [Fact]
    public void TruncatedAlteredAndNewerModelsAreRefused()
    {
        byte[] bytes = File.ReadAllBytes(Repo.Fixture("swap-v1.model"));
        string Refusal(string path) => Assert.Throws<InputException>(() => SwapModel.Load(path)).Message;
        Assert.All([9, 100, bytes.Length - 1], length =>
            Assert.Contains("cut short or altered", Refusal(scratch.Write("cut", bytes[..length])))
        );
        bytes[bytes.Length / 2] ^= 1;
        Assert.Contains("cut short or altered", Refusal(scratch.Write("altered", bytes)));
        Assert.Contains("not a Treeorder model", Refusal(scratch.Write("text", "0-0 1-1\n")));
        ModelFile.Write(scratch["newer"], SwapModel.Kind, 99, _ => { });
        Assert.Contains("format version 99", Refusal(scratch["newer"]));
    }

    [Fact]
    public void CommandsTrainScoreAndEvaluate()
    {
        string parses = scratch.Write(
            "train.conllu",
            string.Concat(Enumerable.Repeat(Trees.ToConllu("we|N|2|nsubj eat|V|0|root rice|N|2|obj"), 20))
        );
        string links = scratch.Write("train.align", string.Concat(Enumerable.Repeat("0-0 1-2 2-1\n", 20)));
        Run.Treeorder("train", "structure", "--parses", parses, "--alignment", links, "--output", scratch["rs.model"])
            .Succeeded();
        Assert.Equal(
            "0 2 1",
            Run.Treeorder("structure", "extract", "--parses", parses, "--alignment", links).Succeeded().Lines[0]
        );
        scratch.Write(
            "scores.txt",
            Run.Treeorder("structure", "score", "--parses", parses, "--model", scratch["rs.model"]).Succeeded().Output
        );
        var figures = System.Text.Json.Nodes.JsonNode.Parse(
            Run.Treeorder(
                    "structure",
                    "evaluate",
                    "--parses",
                    parses,
                    "--alignment",
                    links,
                    "--scores",
                    scratch["scores.txt"],
                    "--json"
                )
                .Succeeded()
                .Output
        )!;
        Assert.Equal(
            (100, 0),
            ((double)figures["path"]!["nonMonotone"]!, (double)figures["monotone"]!["nonMonotone"]!)
        );
    }

    /// <summary>A subject, a verb and its dependents, whose translation has the verb last.</summary>
    private static AlignedTree[] VerbFinal(int seed, int count)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                {
                    string[] after =
                    [
                        .. Enumerable.Range(0, 1 + random.Next(3)).Select(i => $"n{random.Next(9)}|N|2|arg{i}"),
                    ];
                    DependencyTree tree = Trees.Of(
                        $"n{random.Next(9)}|N|2|nsubj v{random.Next(9)}|V|0|root {string.Join(' ', after)}"
                    );
                    return new AlignedTree(
                        tree,
                        [
                            .. Enumerable
                                .Range(0, tree.Count)
                                .Select(word => new Link(word, word == 1 ? tree.Count : word)),
                        ]
                    );
                }),
        ];
    }
}
