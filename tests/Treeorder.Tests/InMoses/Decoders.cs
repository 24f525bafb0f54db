using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Tests.InMoses;

/// <summary>An n-best entry. Its features are named as in features.dat, and those that are 0 are left out.</summary>
internal sealed record Entry(
    int Sentence,
    string Text,
    string Derivation,
    double Total,
    Dictionary<string, double> Features
);

/// <summary>The three decoders. Asking for one of the two that need Moses skips the test without it.</summary>
internal static class Decoders
{
    public static string Stock => Repo.Moses("bin/moses");

    public static string Ours => Repo.Dist("bin/treeorder-decoder");

    public static string Linked
    {
        get
        {
            Repo.Moses("");
            return Repo.Dist("bin/treeorder-moses");
        }
    }

    public static Run Decode(string program, string config, string input, params string[] flags) =>
        Run.Program(program, ["-f", config, "-v", "0", .. flags], input, Path.GetDirectoryName(config));

    public static string NBestText(string program, string config, string input, params string[] flags) =>
        Decode(
                program,
                config,
                input,
                [
                    "-n-best-list",
                    "-",
                    "20",
                    "distinct",
                    "-include-segmentation-in-n-best",
                    "true",
                    "-print-alignment-info-in-n-best",
                    "true",
                    .. flags,
                ]
            )
            .Succeeded()
            .Output;

    public static List<Entry> NBest(string program, string config, string input, params string[] flags) =>
        Entries(NBestText(program, config, input, flags));

    public static List<Entry> Entries(string list)
    {
        using var reader = new NBestReader(LineReader.OfText(list));
        var entries = new List<Entry>();
        while (reader.Read())
        {
            double[] dense = reader.Dense.ToArray();
            var features = reader
                .Layout.SelectMany(feature =>
                    Enumerable
                        .Range(0, feature.Count)
                        .Select(i => (Name: $"{feature.Name}_{i}", Value: dense[feature.Offset + i]))
                )
                .Concat(
                    reader
                        .Sparse.ToArray()
                        .Select(fired => (Name: reader.SparseNames[fired.Id], Value: (double)fired.Value))
                )
                .Where(feature => feature.Value != 0)
                .ToDictionary();
            entries.Add(
                new Entry(
                    reader.Sentence,
                    reader.Text.ToString(),
                    $"{reader.Segmentation} / {reader.Alignment}",
                    reader.Total,
                    features
                )
            );
        }
        return entries;
    }

    /// <summary>Asserts that most derivations of the first list are in the second, each with the same scores.</summary>
    public static void AssertSameScores(List<Entry> expected, List<Entry> actual)
    {
        // Lists have six significant digits, and Moses sums them in single precision.
        static void Near(double first, double second, string what) =>
            Assert.True(Math.Abs(first - second) <= 2e-3 + 2e-5 * Math.Abs(first), $"{what}: {first} against {second}");

        static (int, string, string) Key(Entry entry) => (entry.Sentence, entry.Text, entry.Derivation);
        var common = expected.Join(actual, Key, Key, (first, second) => (first, second)).ToList();
        Assert.True(
            common.Count > expected.Count / 2,
            $"only {common.Count} of {expected.Count} derivations are in both lists"
        );
        foreach ((Entry first, Entry second) in common)
        {
            Near(first.Total, second.Total, $"total of '{first.Text}'");
            foreach (string name in first.Features.Keys.Union(second.Features.Keys))
            {
                Near(
                    first.Features.GetValueOrDefault(name),
                    second.Features.GetValueOrDefault(name),
                    $"{name} of '{first.Text}'"
                );
            }
        }
    }
}
