namespace Treeorder.Tests.Metrics;

public sealed class BleuCommandTests : IDisposable
{
    private const string Sentence = "a b c d e f\n";

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("ref1", true)]
    [InlineData("out", false)]
    public void A_reference_that_is_taken_for_the_translation_is_named(string last, bool warns)
    {
        string[] command = ["bleu", "--reference", files.Write("ref0", Sentence), files.Write(last, Sentence)];

        Run run = Run.Program(Run.Cli, command, "a b\n").Succeeded();

        Assert.Equal(warns, run.Error.Contains($"{last} is scored as the translation", StringComparison.Ordinal));
    }

    [Fact]
    public void The_shortest_reference_can_set_the_brevity_penalty()
    {
        string[] references = ["a b c d e f g\n", "a b c d\n"];
        Assert.StartsWith("BLEU = 84.65,", Bleu(Sentence, references).Lines[0]);
        string[] shortest = Bleu(Sentence, references, "--reference-length", "shortest").Lines;
        Assert.StartsWith("BLEU = 100.00,", shortest[0]);
        Assert.Contains("|reflen:shortest|", shortest[^1]);
    }

    [Theory]
    [InlineData(Sentence, Sentence + "\n \n")]
    [InlineData(Sentence + "\n", Sentence)]
    [InlineData(Sentence + "\n", Sentence + "\n")]
    [InlineData("\n" + Sentence, "\n" + Sentence)]
    [InlineData(Sentence, Sentence + "\n\n", Sentence)]
    [InlineData(Sentence, "a b\rc\fd\ve f\n")]
    [InlineData("a b\rc\fd\ve f\n", Sentence)]
    public void Blank_lines_and_stray_white_space_cost_nothing(string translation, params string[] references)
    {
        string[] lines = Bleu(translation, references).Succeeded().Lines;
        Assert.StartsWith("BLEU = 100.00,", lines[0]);
        Assert.Equal("RIBES = 100.00", lines[1]);
    }

    [Fact]
    public void The_bootstrap_too_leaves_blank_references_out_of_RIBES()
    {
        string baseline = files.Write("baseline", Sentence + Sentence + "\n");
        Run run = Bleu(Sentence + Sentence, [Sentence + Sentence + "\n\n"], "--baseline", baseline).Succeeded();
        Assert.Matches(@"RIBES\W+100\.00 \(", run.Output);
    }

    [Fact]
    public void Lines_with_words_must_be_in_step()
    {
        Bleu(Sentence + Sentence, [Sentence]).Refused("translation: has 2 lines", "reference0 has 1");
        Bleu(Sentence, [Sentence + "\n" + Sentence]).Refused("translation: has 1 lines", "reference0 has 3");
        Bleu(Sentence, [Sentence, Sentence + Sentence]).Refused("reference1: has 2 lines", "reference0 has 1");
    }

    // multi-bleu.perl -lc gives 75.98 here, as docs/metrics.md warns.
    [Fact]
    public void Lower_casing_reaches_past_ASCII() =>
        Assert.StartsWith(
            "BLEU = 100.00,",
            Bleu("Über den Wolken muss die Freiheit\n", ["über den Wolken muss die Freiheit\n"], "--lowercase").Output
        );

    private Run Bleu(string translation, string[] references, params string[] options)
    {
        IEnumerable<string> paths = references.Select((text, i) => files.Write($"reference{i}", text));
        return Run.Treeorder(["bleu", files.Write("translation", translation), .. options, "--reference", .. paths]);
    }
}
