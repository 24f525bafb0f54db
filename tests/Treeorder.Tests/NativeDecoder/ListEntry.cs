using System.Globalization;

namespace Treeorder.Tests.NativeDecoder;

/// <summary>A line of an n-best list.</summary>
/// <param name="Sentence">The input's id.</param>
/// <param name="Derivation">Its text, segmentation and alignment.</param>
/// <param name="Features">Labels and values.</param>
/// <param name="Score">The weighted total.</param>
internal sealed record ListEntry(int Sentence, string Derivation, string[] Features, double Score)
{
    public const double Tolerance = 1e-3;

    public static ListEntry[] Parse(string list) => Parse(list.Split('\n')[..^1]);

    public static ListEntry[] Parse(IEnumerable<string> lines) =>
        [
            .. lines
                .Select(line => line.Split("|||", StringSplitOptions.TrimEntries))
                .Select(fields => new ListEntry(
                    int.Parse(fields[0], CultureInfo.InvariantCulture),
                    string.Join(" ||| ", [fields[1], .. fields[4..]]),
                    fields[2].Split(' '),
                    Number(fields[3])
                )),
        ];

    /// <summary>Asserts equal values for each derivation that both lists hold, and returns their share of Moses' list.</summary>
    public static double AssertSharedDerivationsAgree(ListEntry[] moses, ListEntry[] ours)
    {
        ILookup<(int, string), ListEntry> byDerivation = ours.ToLookup(entry => (entry.Sentence, entry.Derivation));
        ListEntry[] shared = [.. moses.Where(entry => byDerivation.Contains((entry.Sentence, entry.Derivation)))];
        Assert.All(shared, entry =>
            Assert.Contains(byDerivation[(entry.Sentence, entry.Derivation)], entry.HasValuesOf)
        );
        return (double)shared.Length / moses.Length;
    }

    /// <summary>The share of sentences whose best score is no lower than Moses'.</summary>
    public static double ShareNoWorse(ListEntry[] moses, ListEntry[] ours)
    {
        Dictionary<int, double> best = ours.DistinctBy(entry => entry.Sentence)
            .ToDictionary(entry => entry.Sentence, entry => entry.Score);
        return moses
            .DistinctBy(entry => entry.Sentence)
            .Average(entry => best[entry.Sentence] >= entry.Score - Tolerance ? 1.0 : 0.0);
    }

    public bool HasValuesOf(ListEntry other) =>
        Close(Score, other.Score)
        && Features.Length == other.Features.Length
        && Features
            .Zip(other.Features)
            .All(pair =>
                pair.First.EndsWith('=') ? pair.First == pair.Second : Close(Number(pair.First), Number(pair.Second))
            );

    // Lists have six digits, so from 100 on the last digit is the tolerance itself.
    private static bool Close(double first, double second) => Math.Round(Math.Abs(first - second), 6) <= Tolerance;

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
