namespace Treeorder.Tests.Metrics;

/// <summary>"bleu" against the line that multi-bleu.perl printed for Moses' translation of the demo's corpus.</summary>
public sealed class MultiBleuTests
{
    [SkippableTheory]
    [InlineData(1)]
    [InlineData(2)]
    public void Every_figure_is_that_of_multi_bleu(int referenceCount)
    {
        using var files = new Scratch();
        string translations = Recorded.Translations();
        string first = Repo.Example("demo/tune.ja");
        // A second reference with other lengths, and some of the translation's own n-grams.
        IEnumerable<string> shortened = translations
            .Split('\n')[..^1]
            .Select((line, i) => string.Join(' ', line.Split(' ').Skip(1 + (i % 4))));
        string second = files.Write("second", string.Concat(shortened.Select(line => $"{line} x\n")));
        string[] references = new[] { first, second }[..referenceCount];

        string expected = Recorded.Output($"demo-tune-{referenceCount}.bleu", () =>
            Run.Program("perl", [Repo.Moses("scripts/generic/multi-bleu.perl"), .. references], translations)
                .Succeeded()
                .Output
        );

        Run ours = Run.Treeorder(["bleu", files.Write("translations", translations), "--reference", .. references]);
        Assert.Equal(expected.TrimEnd(), ours.Succeeded().Lines[0]);
    }
}
