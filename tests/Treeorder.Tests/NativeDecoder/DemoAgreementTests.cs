using Treeorder.Tests.InMoses;

namespace Treeorder.Tests.NativeDecoder;

/// <summary>treeorder-decoder against what Moses wrote with its own tables for the demo's corpus.</summary>
public sealed class DemoAgreementTests
{
    private static readonly string Plain = Recorded.DemoSystem("moses.ini");

    [SkippableFact]
    public void The_translations_are_those_of_Moses()
    {
        string source = File.ReadAllText(Repo.Example("demo/tune.en"));
        Assert.Equal(Recorded.Translations(), Decoders.Decode(Decoders.Ours, Plain, source).Succeeded().Output);
    }

    [SkippableTheory]
    [InlineData("stack", "0")]
    [InlineData("cube", "1")]
    public void The_scores_are_those_of_Moses(string name, string search)
    {
        string List(string program) =>
            Decoders.NBestText(program, Plain, DemoSystem.Input, "-search-algorithm", search);
        ListEntry[] moses = ListEntry.Parse(Recorded.Output($"demo-{name}.nbest", () => List(Decoders.Stock)));
        ListEntry[] ours = ListEntry.Parse(List(Decoders.Ours));

        Assert.InRange(ListEntry.AssertSharedDerivationsAgree(moses, ours), 0.95, 1);
        Assert.Equal(1, ListEntry.ShareNoWorse(moses, ours));
    }

    [SkippableFact]
    public void Our_features_score_as_they_do_inside_Moses()
    {
        string List(string program) => Decoders.NBestText(program, Recorded.DemoSystem("syntax.ini"), DemoSystem.Input);
        List<Entry> inMoses = Decoders.Entries(Recorded.Output("demo-syntax.nbest", () => List(Decoders.Linked)));

        Decoders.AssertSameScores(inMoses, Decoders.Entries(List(Decoders.Ours)));
        Assert.Superset(
            new HashSet<string> { "DS", "DDP0", "RS0", "Path", "SHR", "SM0", "SD0" },
            inMoses.SelectMany(entry => entry.Features.Keys).Select(feature => feature.Split('_')[0]).ToHashSet()
        );
    }
}
