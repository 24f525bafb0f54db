using System.Text.Json;
using System.Text.Json.Nodes;
using static Treeorder.Tests.InMoses.Decoders;

namespace Treeorder.Tests.InMoses;

/// <summary>
/// treeorder-moses --server under Python's XML-RPC client. Moses listens on every address, so both run in a network
/// namespace that has only loopback.
/// </summary>
public sealed class ServerTests(DemoSystem system) : IClassFixture<DemoSystem>, IDisposable
{
    private static readonly string[] OwnNetwork = ["--map-root-user", "--net"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void A_request_without_a_tree_fails_alone_among_others_at_once()
    {
        string[] expected = Decode(Linked, system.Featured, DemoSystem.Input).Succeeded().Lines;
        string[] texts = [.. DemoSystem.Input.Split('\n')[..^1].SelectMany(text => new[] { "girl the the", text })];

        JsonNode[] replies = Serve(system.Featured, [], texts.Select(text => new { text }));

        Assert.Equal(expected, replies.Where((_, i) => i % 2 == 1).Select(reply => (string?)reply["text"]));
        Assert.All(replies.Where((_, i) => i % 2 == 0), reply => Assert.Contains("no parse", (string?)reply["fault"]));
    }

    [SkippableFact]
    public void A_request_carries_its_tree_in_factors()
    {
        string[] expected = Decode(Linked, system.Featured, DemoSystem.Input).Succeeded().Lines;
        string firstEntry = NBestText(Linked, system.Featured, DemoSystem.Input).Split(" ||| ")[2];
        string[] texts = [.. DemoSystem.FactoredInput().Select(words => string.Join(' ', words))];
        object[] faulty =
        [
            new { text = "a|X|2|dep b|X|1|dep" },
            new { text = "the girl" },
            new { words = "the girl" },
            new { text = 7 },
            new { text = texts[0], nbest = "many" },
        ];
        var list = new Dictionary<string, object>
        {
            ["text"] = texts[0],
            ["nbest"] = 2,
            ["add-score-breakdown"] = true,
        };

        JsonNode[] replies = Serve(
            AllFeatures.With(system.Featured, "parses", null, scratch),
            ["-input-factors", "0", "1", "2", "3"],
            [.. faulty, .. texts.Select(text => new { text }), list]
        );

        Assert.All(replies[..faulty.Length], reply => Assert.StartsWith("treeorder: ", (string?)reply["fault"]));
        Assert.Equal(expected, replies[faulty.Length..^1].Select(reply => (string?)reply["text"]));
        Assert.Equal(SparseNames(firstEntry), SparseNames((string)replies[^1]["nbest"]![0]!["fvals"]!));
    }

    private static string[] SparseNames(string features) =>
        [.. features.Split(' ').Where(word => word.Contains('_')).Order()];

    private static JsonNode[] Serve(string config, string[] flags, IEnumerable<object> requests)
    {
        Skip.IfNot(Decode(Linked, config, "", "-version").Output.Contains("Xmlrpc-c"), "this Moses has no server");
        Skip.IfNot(
            Run.Program("env", ["unshare", .. OwnNetwork, "ip", "link", "set", "lo", "up"]).ExitCode == 0,
            "unshare and ip cannot make a network namespace here"
        );
        string client = Repo.Fixture("moses/server-client.py");
        Run run = Run.Program(
            "unshare",
            [.. OwnNetwork, "python3", client, Linked, "-f", config, "-threads", "4", .. flags],
            JsonSerializer.Serialize(requests)
        );
        return [.. JsonNode.Parse(run.Succeeded().Output)!.AsArray().Select(reply => reply!)];
    }
}
