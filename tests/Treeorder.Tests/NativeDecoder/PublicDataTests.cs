namespace Treeorder.Tests.NativeDecoder;

/// <summary>treeorder-decoder against the lists that Moses wrote for the public data.</summary>
public sealed class PublicDataTests
{
    [SkippableTheory]
    [InlineData("en-ja")]
    [InlineData("en-de")]
    [InlineData("en-tr")]
    public void AgreesWithMoses(string pair)
    {
        ListEntry[] moses = ListEntry.Parse(File.ReadLines(Repo.SharedData($"{pair}/moses/first200.nbest")));
        ListEntry[] ours = Decode(
            $"{pair}/moses.ini",
            File.ReadLines(Repo.SharedData($"{pair}/test.en")).Take(200),
            ["10", "distinct", "-include-segmentation-in-n-best", "-print-alignment-info-in-n-best"]
        );

        Assert.InRange(ListEntry.AssertSharedDerivationsAgree(moses, ours), 0.95, 1);
        Assert.InRange(ListEntry.ShareNoWorse(moses, ours), 0.99, 1);
    }

    [SkippableFact]
    public void GivesMosesListForLattices()
    {
        ListEntry[] moses = ListEntry.Parse(File.ReadLines(Repo.SharedData("lattice/moses.nbest")));
        ListEntry[] ours = Decode("lattice/moses.ini", File.ReadLines(Repo.SharedData("lattice/input.plf")), ["10"]);

        Assert.Equal(moses, ours, (first, second) =>
            first.Derivation == second.Derivation && first.HasValuesOf(second)
        );
    }

    private static ListEntry[] Decode(string ini, IEnumerable<string> input, string[] list) =>
        ListEntry.Parse(
            Run.Program(
                    Repo.Dist("bin/treeorder-decoder"),
                    ["-f", Repo.SharedData(ini), "-n-best-list", "-", .. list],
                    string.Join('\n', input)
                )
                .Succeeded()
                .Lines
        );
}
