using Treeorder.Syntax;

namespace Treeorder.Tests.InMoses;

/// <summary>A system trained on the demo's corpus, built when a test first asks for it.</summary>
public sealed class DemoSystem : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Lazy<string> plain,
        featured;

    public DemoSystem()
    {
        plain = new(() =>
        {
            Run.Treeorder(
                    "train",
                    "system",
                    "--source",
                    Demo("train.en"),
                    "--target",
                    Demo("train.ja"),
                    "--alignment",
                    Demo("train.align"),
                    "--output",
                    scratch["system"]
                )
                .Succeeded();
            return scratch["system/moses.ini"];
        });
        featured = new(() =>
            AllFeatures.Configure(Plain, Demo("train"), $"{Demo("tune.conllu")},{Demo("test.conllu")}", scratch)
        );
    }

    /// <summary>A moses.ini without our features.</summary>
    public string Plain => plain.Value;

    /// <summary>A moses.ini with all of them.</summary>
    public string Featured => featured.Value;

    public static string Input => File.ReadAllText(Demo("test.en"));

    public static string Demo(string name) => Repo.Example($"demo/{name}");

    /// <summary>The test sentences, each word as word|TAG|HEAD|LABEL.</summary>
    public static IEnumerable<string[]> FactoredInput() =>
        Conllu
            .Read(Demo("test.conllu"))
            .Select(parse =>
                Array.ConvertAll(parse.Words, word =>
                    $"{word.Form}|{(parse.HasXpos ? word.Xpos : word.Upos)}|{word.Head + 1}|{word.Label}"
                )
            );

    public void Dispose() => scratch.Dispose();
}
