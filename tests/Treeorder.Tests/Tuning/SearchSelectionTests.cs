using Treeorder.Files;
using Treeorder.Moses;
using Treeorder.Tuning;

namespace Treeorder.Tests.Tuning;

public sealed class SearchSelectionTests
{
    private static readonly SearchError Large = new(Mean: 2, StandardError: 0.2);

    [Theory]
    [InlineData(1, 4)]
    [InlineData(6, 6)]
    [InlineData(14, 16)]
    public void TheNarrowestWidthWithoutErrorIsChosen(int needed, int chosen)
    {
        SearchSpace search = SearchSelection.Cheapest(new SearchSpace(10, 20), tried =>
            tried.GuideWidth >= needed ? default : Large
        );

        Assert.Equal(new SearchSpace(chosen, 20), search);
    }

    [Fact]
    public void WhereEveryWidthFailsTheLimitIsTriedAndThenLifted()
    {
        var own = new SearchSpace(10, 20);

        Assert.Equal(
            new SearchSpace(null, 20),
            SearchSelection.Cheapest(own, tried => tried.GuideWidth is null ? default : Large)
        );
        Assert.Equal(SearchSpace.Unlimited, SearchSelection.Cheapest(own, _ => Large));
    }

    [Fact]
    public void ALimitThatAFlagSetsIsNotLifted()
    {
        SearchSpace search = SearchSelection.Cheapest(
            new SearchSpace(10, 3),
            tried => tried.GuideWidth == 16 ? Large with { Mean = 1 } : Large,
            keepsLimit: true
        );

        Assert.Equal(new SearchSpace(16, 3), search);
    }

    [Theory]
    [InlineData("3", 3)]
    [InlineData("-1", null)]
    public void AFlagOverridesTheLimitOfTheIni(string value, int? limit)
    {
        using var reader = LineReader.OfText("[distortion-limit]\n6\n[feature]\nDistortion\n", "moses.ini");

        Assert.Equal(new SearchSpace(null, limit), SearchSpace.Of(MosesIni.Read(reader), new(["-dl", value])));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(50)]
    public void TheErrorDoesNotDependOnTheScaleOfTheWeights(double scale)
    {
        var error = SearchError.Of([-10.5 * scale, -20 * scale], [-10 * scale, -20 * scale], 100, 5 * scale);

        Assert.Equal(1, error.Mean, 6);
        Assert.Equal(Math.Sqrt(0.5), error.StandardError, 6);
    }

    [Fact]
    public void ASteadyLossCountsAndOneOfChanceDoesNot()
    {
        double?[] reference = [.. Enumerable.Repeat<double?>(0, 400)];
        double?[] steady = [.. reference.Select(_ => (double?)-0.01)];
        double?[] noisy = [.. reference.Select((_, i) => (double?)(i % 2 == 0 ? -0.31 : 0.29))];

        Assert.False(SearchError.Of(steady, reference, 10_000, 1).IsNegligible);
        Assert.True(SearchError.Of(noisy, reference, 10_000, 1).IsNegligible);
    }

    [Fact]
    public void AnUnknownWordOrAMissingTranslationCountsAsOneLoss() =>
        Assert.Equal(2, SearchError.Of([-100, null, null], [0, 0, null], 1000, 1).Mean, 6);

    [Theory]
    [InlineData(16, 20)]
    [InlineData(null, 20)]
    [InlineData(null, null)]
    public void AnIniHoldsTheSearchThatWasSet(int? width, int? limit)
    {
        using var reader = LineReader.OfText("[distortion-limit]\n6\n[feature]\nSwapModel guide=true\n", "moses.ini");
        MosesIni ini = MosesIni.Read(reader);
        Assert.Equal(new SearchSpace(6, 6), SearchSpace.Of(ini, new([])));

        new SearchSpace(width, limit).ApplyTo(ini);

        Assert.Equal(new SearchSpace(width, limit), SearchSpace.Of(ini, new([])));
        Assert.Equal(width is not null, ini.ToString().Contains("guide", StringComparison.Ordinal));
    }
}
