using System.Text.RegularExpressions;
using Treeorder.Moses;
using Treeorder.Tests.InMoses;
using static Treeorder.Tests.InMoses.Decoders;

namespace Treeorder.Tests.NativeDecoder;

public sealed partial class GuidedSearchTests(DemoSystem system) : IClassFixture<DemoSystem>, IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Searches => ["0", "1"];

    private static string[] Lines => DemoSystem.Input.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public void Dispose() => scratch.Dispose();

    [SkippableTheory, MemberData(nameof(Searches))]
    public void ItJumpsPastTheLimitAndScoresADerivationAlike(string search)
    {
        List<Entry> guided = NBest(Ours, Ini("guide=true", limit: 1), DemoSystem.Input, "-search-algorithm", search);
        List<Entry> free = NBest(Ours, Ini("guide=false", limit: -1), DemoSystem.Input, "-search-algorithm", search);
        AssertSameScores(guided, free);
        Assert.Equal(Lines.Length, guided.DistinctBy(entry => entry.Sentence).Count());
        Assert.Contains(guided, entry => entry.Features.GetValueOrDefault("Distortion0_0") < -10);
    }

    [SkippableFact]
    public void TheWidthDecidesHowManyOrdersAreTried()
    {
        int Orders(string options) =>
            Decode(
                    Ours,
                    Ini(options),
                    "cook|NN|2|nsubj praised|VBD|0|root girl|NN|2|obj .|.|2|punct\n",
                    "-input-factors",
                    "0",
                    "1",
                    "2",
                    "3",
                    "-max-phrase-length",
                    "1",
                    "-s",
                    "0",
                    "-b",
                    "0",
                    "-n-best-list",
                    "-",
                    "100000",
                    "-include-segmentation-in-n-best",
                    "true"
                )
                .Succeeded()
                .Lines.Select(line => string.Join(' ', Order(line.Split("|||")[^1])))
                .Distinct()
                .Count();
        Assert.Equal(1, Orders("guide=true guide-width=1"));
        Assert.InRange(Orders("guide=true guide-width=3"), 2, 3 * 3 * 2);
        Assert.Equal(4 * 3 * 2, Orders("guide=true guide-width=1000"));
    }

    [SkippableTheory, MemberData(nameof(Searches))]
    public void TheNarrowestGuideKeepsToWallsAndZonesAndStillReorders(string search)
    {
        var random = new Random(1);
        MarkedLine[] lines = [.. Lines.Select(line => new MarkedLine(line.Split(' '), random))];
        string[] flags = ["-xml-input", "exclusive", "-max-phrase-length", "1", "-search-algorithm", search];
        List<Entry> entries = NBest(
            Ours,
            Ini("guide=true guide-width=1"),
            string.Concat(lines.Select(line => $"{line}\n")),
            flags
        );
        Assert.Equal(lines.Length, entries.DistinctBy(entry => entry.Sentence).Count());
        Assert.All(entries, entry => lines[entry.Sentence].AssertKeptBy(Order(entry.Derivation)));
        // A dead end would give a monotone translation.
        Assert.True(entries.Average(entry => entry.Features.ContainsKey("Distortion0_0") ? 1 : 0) > 0.8);
    }

    [SkippableFact]
    public void TheNarrowestGuideFindsAForcedTranslation()
    {
        string input = string.Concat(
            Lines
                .Select(line => line.Split(' '))
                .Select(words =>
                    $"{words[0]} <n translation=\"X\">{string.Join(' ', words[1..4])}</n> {string.Join(' ', words[4..])}\n"
                )
        );
        Run run = Decode(Ours, Ini("guide=true guide-width=1"), input, "-xml-input", "exclusive").Succeeded();
        Assert.Equal(Lines.Length, run.Lines.Count(line => line.Split(' ').Contains("X")));
    }

    [SkippableTheory, MemberData(nameof(Searches))]
    public void ThreadsChangeNothing(string search) =>
        Assert.Equal(
            NBestText(Ours, Ini("guide=true"), DemoSystem.Input, "-search-algorithm", search, "-threads", "1"),
            NBestText(Ours, Ini("guide=true"), DemoSystem.Input, "-search-algorithm", search, "-threads", "3")
        );

    [SkippableFact]
    public void ASentenceWithoutATreeKeepsToTheLimit()
    {
        const string Unparsed = "girl the praised cook the that singer the\n";
        string List(string options, int limit) =>
            NBestText(Ours, AllFeatures.With(Ini(options, limit), "missing", "skip", scratch), Unparsed);
        Assert.Equal(List("guide=false", 1), List("guide=true", 1));
        Assert.NotEqual(List("guide=true", -1), List("guide=true", 1));
    }

    [SkippableFact]
    public void ALimitOnTheCommandLineGetsAWarningAndTheInisDoesNot()
    {
        Assert.Contains(
            "does not bind guided search",
            Decode(Ours, Ini("guide=true"), Lines[0], "-dl", "0").Succeeded().Error
        );
        Assert.Empty(Decode(Ours, Ini("guide=true"), Lines[0]).Succeeded().Error);
    }

    [SkippableFact]
    public void MosesTakesTheOptionAndKeepsToItsLimit() =>
        Assert.Equal(
            Decode(Linked, Ini("guide=false", limit: 2), DemoSystem.Input).Succeeded().Output,
            Decode(Linked, Ini("guide=true guide-width=1", limit: 2), DemoSystem.Input).Succeeded().Output
        );

    /// <summary>The first source word of each phrase of a segmentation.</summary>
    private static int[] Order(string segmentation) =>
        [.. SourceStart().Matches(segmentation).Select(match => int.Parse(match.Groups[1].Value))];

    [GeneratedRegex(@"(\d+)(-\d+)?=")]
    private static partial Regex SourceStart();

    private string Ini(string options, int limit = 6)
    {
        var ini = MosesIni.Read(system.Featured);
        foreach (string[] option in options.Split(' ').Select(option => option.Split('=')))
        {
            ini.Feature("SM0")![option[0]] = option[1];
        }
        ini.SetSection("distortion-limit", $"{limit}");
        ini.Write(scratch[$"{options}{limit}.ini".Replace(' ', '-')]);
        return scratch[$"{options}{limit}.ini".Replace(' ', '-')];
    }

    /// <summary>A sentence with a wall after its first or second word, and a zone of three words behind that.</summary>
    private sealed class MarkedLine
    {
        private const int ZoneWords = 3;

        private readonly string[] words;
        private readonly int wall;
        private readonly int zone;

        public MarkedLine(string[] words, Random random)
        {
            this.words = words;
            wall = random.Next(1, 3);
            zone = random.Next(wall, words.Length - ZoneWords + 1);
        }

        public void AssertKeptBy(int[] order)
        {
            Assert.Equal(Enumerable.Range(0, words.Length), order.Order());
            Assert.All(order[..wall], word => Assert.True(word < wall));
            IEnumerable<int> fromZone = order.SkipWhile(word => word < zone || word >= zone + ZoneWords);
            Assert.Equal(Enumerable.Range(zone, ZoneWords), fromZone.Take(ZoneWords).Order());
        }

        public override string ToString() =>
            string.Join(
                ' ',
                [
                    .. words[..wall],
                    "<wall/>",
                    .. words[wall..zone],
                    "<zone>",
                    .. words[zone..(zone + ZoneWords)],
                    "</zone>",
                    .. words[(zone + ZoneWords)..],
                ]
            );
    }
}
