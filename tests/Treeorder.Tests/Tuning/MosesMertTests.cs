using System.Text.Json.Nodes;

namespace Treeorder.Tests.Tuning;

/// <summary>"optimize" against Moses' extractor and mert, on Moses' lists for the demo's corpus.</summary>
public sealed class MosesMertTests : IDisposable
{
    private const int DenseWeights = 22;
    private static readonly string Reference = Repo.Example("demo/tune.ja");

    private readonly Scratch files = new();

    public MosesMertTests() => files.Write("list", Recorded.TuningList());

    public void Dispose() => files.Dispose();

    [SkippableFact]
    public void Mert_reaches_the_BLEU_of_Moses()
    {
        double theirs = 100 * double.Parse(Recorded.Output("demo-tune.mert", RunMert).Split("=>")[1]);
        JsonNode ours = Optimize(
            "--nbest",
            files["list"],
            "--reference",
            Reference,
            "--config",
            Recorded.DemoSystem("moses.ini")
        );
        Assert.InRange(theirs, (double)ours["startBleu"]! + 1, (double)ours["bleu"]! + 0.01);
    }

    private static JsonNode Parse(Run run) => JsonNode.Parse(run.Succeeded().Output)!;

    private JsonNode Optimize(params string[] options) =>
        Parse(Run.Treeorder(["optimize", .. options, "--method", "mert", "--output", files["weights"], "--json"]));

    private string RunMert()
    {
        Run Tool(string name, params string[] options) =>
            Run.Program(
                    Repo.Moses($"bin/{name}"),
                    ["--scfile", "scores", "--ffile", "features", .. options],
                    directory: files.Root
                )
                .Succeeded();
        static string Row(string value) => string.Join(' ', Enumerable.Repeat(value, DenseWeights)) + "\n";

        Tool("extractor", "--nbest", "list", "--reference", Reference);
        files.Write("init.opt", Row("0.1") + Row("0") + Row("1"));
        Run mert = Tool("mert", "--ifile", "init.opt", "-d", $"{DenseWeights}", "-n", "3", "-r", "1");
        return mert.Error.Split('\n').Single(line => line.StartsWith("Best point:", StringComparison.Ordinal));
    }
}
