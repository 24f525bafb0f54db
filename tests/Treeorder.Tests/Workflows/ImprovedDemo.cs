using System.Text.Json.Nodes;

namespace Treeorder.Tests.Workflows;

/// <summary>One run of "improve" on the demo's corpus, with a stand-in parser that looks the trees up.</summary>
public sealed class ImprovedDemo : IDisposable
{
    private readonly Lazy<Run> first;

    public ImprovedDemo() =>
        first = new(() => Run.Treeorder(Arguments("a system", "--parser", Parser, "--json")).Succeeded());

    internal static string Trees => string.Join(',', Demo("train.conllu"), Demo("tune.conllu"), Demo("test.conllu"));

    internal Scratch Files { get; } = new();

    internal JsonNode Report => JsonNode.Parse(first.Value.Output)!;

    internal string Folder
    {
        get
        {
            _ = first.Value;
            return Files["a system"];
        }
    }

    internal static string Parser =>
        $"command:'{Run.Cli}' parse --source - --parses '{Trees},{Repo.Fixture("workflows/trial.conllu")}'";

    public void Dispose() => Files.Dispose();

    internal static string Demo(string name) => Repo.Example($"demo/{name}");

    internal string[] Arguments(string output, params string[] more) =>
        [
            "improve",
            .. new[]
            {
                "--train-source",
                Demo("train.en"),
                "--train-target",
                Demo("train.ja"),
                "--alignment",
                Demo("train.align"),
            },
            .. new[] { "--source", Demo("tune.en"), "--reference", Demo("tune.ja") },
            .. new[] { "--test-source", Demo("test.en"), "--test-reference", Demo("test.ja") },
            .. new[] { "--decoder", Repo.Dist("bin/treeorder-decoder"), "--nbest-size", "20", "--rounds", "3" },
            .. new[] { "--output", Files[output] },
            .. more,
        ];
}
