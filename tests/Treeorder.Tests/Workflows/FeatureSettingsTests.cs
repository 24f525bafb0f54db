namespace Treeorder.Tests.Workflows;

/// <summary>The guide and the bracket feature in the recipe.</summary>
public sealed class FeatureSettingsTests : IDisposable
{
    private readonly ToyRun toy = new();

    public void Dispose() => toy.Dispose();

    [SkippableFact]
    public void TheSystemGetsTheMeasuredWidthAndABracketWeightThatTuningLeavesAlone()
    {
        Run run = toy.Improve("out").Succeeded();

        Assert.Contains("search error with a guide of width 4: 0.00", run.Error);
        Assert.Contains("searches with a guide of width 4.", run.Output);
        Assert.Contains("guide-width=10", toy.Read("out/features/moses.ini"));
        Assert.Contains("guide-width=4", toy.Read("out/moses.ini"));
        Assert.StartsWith("BB0= -", BracketWeight("out/parts/features.ini"));
        Assert.Equal(BracketWeight("out/parts/features.ini"), BracketWeight("out/moses.ini"));
    }

    [SkippableTheory]
    [InlineData("7", "a guide of width 7")]
    [InlineData("none", "no guide and a distortion limit of 20")]
    public void AGivenSearchIsNotMeasured(string width, string search)
    {
        toy.Options["--guide-width"] = width;
        toy.Options["--balance-brackets"] = "false";

        Run run = toy.Improve("out").Succeeded();

        Assert.Contains(search, run.Output);
        Assert.DoesNotContain("search error", run.Error);
        Assert.DoesNotContain("BracketBalance", toy.Read("out/moses.ini"));
    }

    [SkippableTheory]
    [InlineData("0")]
    [InlineData("wide")]
    public void AWrongWidthIsBadUsage(string width)
    {
        toy.Options["--guide-width"] = width;

        Run run = toy.Improve("out");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("--guide-width takes auto, none or a number", run.Error);
    }

    [SkippableFact]
    public void ADecoderOfAnEarlierReleaseStillGetsASystem()
    {
        Skip.If(OperatingSystem.IsWindows(), "the decoder's stand-in is a shell script");
        string script = toy.Files.Script(
            "old-decoder",
            $"""
            #!/bin/sh
            for argument; do
                if [ -f "$argument" ] && grep -q BracketBalance "$argument"; then exit 1; fi
            done
            exec '{toy.Options["--decoder"]}' "$@"

            """
        );
        toy.Options["--decoder"] = script;

        Run run = toy.Improve("out").Succeeded();

        Assert.Contains("cannot run BracketBalance", run.Error);
        Assert.DoesNotContain("BracketBalance", toy.Read("out/moses.ini"));
    }

    private string BracketWeight(string ini) =>
        toy.Read(ini).Split('\n').Single(line => line.StartsWith("BB0=", StringComparison.Ordinal));
}
