using static Treeorder.Tests.InMoses.Decoders;

namespace Treeorder.Tests.InMoses;

public sealed class RealDataTests
{
    private static readonly string[] CubePruning = ["-search-algorithm", "1", "-cube-pruning-pop-limit", "200"];

    [SkippableTheory]
    [InlineData("en-ja", 5)]
    [InlineData("en-de", 6)]
    public void Both_decoders_agree(string pair, int shortSentenceWords)
    {
        string linked = Linked,
            folder = Repo.SharedData(pair);
        using var scratch = new Scratch();
        string config = AllFeatures.Configure(
            $"{folder}/moses.ini",
            $"{folder}/tune",
            $"{folder}/test.conllu",
            scratch
        );
        string[] lines = File.ReadAllLines($"{folder}/test.en");

        string first = AsInput(lines.Take(100));
        AssertSameScores(NBest(linked, config, first, CubePruning), NBest(Ours, config, first, CubePruning));

        string[] noPruning = ["-stack", "0", "-beam-threshold", "0"];
        string few = AsInput(lines.Where(line => line.Count(' ') < shortSentenceWords).Take(10));
        Assert.NotEmpty(few);
        Assert.Equal(
            Decode(linked, config, few, noPruning).Succeeded().Lines,
            Decode(Ours, config, few, noPruning).Succeeded().Lines
        );
    }

    private static string AsInput(IEnumerable<string> lines) => string.Concat(lines.Select(line => $"{line}\n"));
}
