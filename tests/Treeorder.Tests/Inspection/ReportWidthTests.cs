using Treeorder.Cli.Reports;

namespace Treeorder.Tests.Inspection;

public sealed class ReportWidthTests : IDisposable
{
    private const int PipedWidth = 120;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--compare")]
    [InlineData("--compare", "--names")]
    public void A_comparison_fits_a_pipe_and_keeps_its_figures_and_words(params string[] options)
    {
        string[] words = [.. "甲乙丙丁戊己庚".Select(letter => new string(letter, 9))];
        string label = new('l', 30);
        string tree = string.Join(' ', words.Select((word, i) => i == 0 ? $"{word}|V|0|root" : $"{word}|N|1|{label}"));
        string[] files =
        [
            "--parses",
            scratch.Write("trees", Trees.ToConllu(tree)),
            "--weights",
            scratch.Write("weights", $"DS_sib_LL_{label}_{label}_sw 0.5\n"),
        ];

        Run run = Run.Treeorder(["inspect", .. files, "--steps", "6 5 4 3 2 1 0", "--steps", "0-6", .. options])
            .Succeeded();

        Assert.All(run.Lines, line => Assert.InRange(Screen.WidthOf(line), 0, PipedWidth));
        Assert.Matches(@"\n   100%  \+7\.5000  15 +0  \+0\.5000  DS", run.Output);
        string order = run.Output.Split("order")[1].Split("--steps 2")[0];
        Assert.All(words, word => Assert.Contains(word, order));
    }

    [Theory]
    [InlineData("one two three", 7, "one two|three")]
    [InlineData("A: a → b, c → d", 13, "A: a → b,|c → d")]
    [InlineData("A: a, b  B: c, d", 15, "A: a, b|B: c, d")]
    [InlineData("发表讲话", 5, "发表|讲话")]
    [InlineData("ae\u0301\U0001D400b", 2, "ae\u0301|\U0001D400b")]
    [InlineData("", 5, "")]
    public void Lines_end_between_items_then_between_words_then_between_letters(
        string text,
        int width,
        string expected
    ) => Assert.Equal(expected, string.Join('|', TextWrap.Lines(text, width)));

    [Fact]
    public void The_last_column_goes_on_below_itself()
    {
        var text = new StringWriter { NewLine = "\n" };

        new Screen(text, colour: false, width: 24).WrappedGrid([
            ["order", "first second third"],
            ["x", "y"],
        ]);

        Assert.Equal("  order  first second\n         third\n  x      y\n", text.ToString());
    }
}
