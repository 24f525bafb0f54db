using Treeorder.Files;

namespace Treeorder.Tests.Training;

/// <summary>"train system" against the tables that Moses' own training made of the demo's corpus.</summary>
public sealed class MosesTablesTests(InMoses.DemoSystem system) : IClassFixture<InMoses.DemoSystem>
{
    [Theory]
    [InlineData("phrase-table.gz")]
    [InlineData("reordering-wbe.gz")]
    [InlineData("reordering-hier.gz")]
    public void A_table_has_the_pairs_and_scores_of_Moses(string table)
    {
        Dictionary<string, double[]> theirs = Scores(Recorded.DemoSystem(table));
        Dictionary<string, double[]> ours = Scores(Trained(table));
        Assert.Equal(theirs.Keys, ours.Keys);
        Assert.All(theirs, pair => Assert.Equal(pair.Value, ours[pair.Key], (a, b) => Math.Abs(a - b) <= 1e-4 * a));
    }

    // lmplz finds its discounts with the plain count of its last word, where it should take the adjusted one. With
    // 38 words that shows, so the corpus gets a last word for which both counts are 1.
    [SkippableFact]
    public void The_language_model_has_the_probabilities_of_lmplz()
    {
        using var files = new Scratch();
        string Longer(string name, string line) =>
            files.Write(name, File.ReadAllText(Repo.Example($"demo/{name}")) + line);
        string target = Longer("train.ja", "last\n");
        string[] corpus =
        [
            "--source",
            Longer("train.en", "last\n"),
            "--target",
            target,
            "--alignment",
            Longer("train.align", "0-0\n"),
        ];
        Run.Treeorder(["train", "system", .. corpus, "--order", "4", "--output", files["system"]]).Succeeded();
        string recorded = Recorded.Output("demo-lmplz.arpa", () =>
            Run.Program(Repo.Moses("bin/lmplz"), ["-o", "4", "-S", "50M", "--discount_fallback", "--text", target])
                .Succeeded()
                .Output
        );

        var theirs = new Arpa(files.Write("theirs", recorded));
        var ours = new Arpa(files["system/lm.arpa.gz"]);
        Assert.Equal(theirs.Grams.Length, ours.Grams.Length);
        IEnumerable<string[]> scored = theirs.Grams.Where(gram => gram is not ["<s>"]);
        Assert.InRange(scored.Max(gram => Math.Abs(theirs.Log10(gram) - ours.Log10(gram))), 0, 1e-4);
        string unseen = Repo.Example("demo/test.ja");
        Assert.Equal(theirs.Perplexity(unseen), ours.Perplexity(unseen), 1e-3);
    }

    private static Dictionary<string, double[]> Scores(string table) =>
        LineReader
            .Lines(table)
            .Select(line => line.Split(" ||| "))
            .ToDictionary(
                fields => $"{fields[0]} ||| {fields[1]}",
                fields => Array.ConvertAll(fields[2].Split(' '), double.Parse)
            );

    private string Trained(string name) => Path.Combine(Path.GetDirectoryName(system.Plain)!, name);
}
