using Treeorder.Features;

namespace Treeorder.Tests.Features;

/// <summary>The examples of Hadiwinoto, Liu and Ng (2016). The native tests take Figure 1 through the C ABI.</summary>
public class PaperExampleTests
{
    private const string Figure1 =
        "佐科威|NR|5|nsubj 昨天|NT|5|tmod 在|P|5|prep 北京|NR|3|pobj 发表|VV|0|root 讲话|NN|5|dobj";

    private static readonly (int, int)[] Figure1Steps = [(0, 0), (4, 5), (2, 2), (3, 3), (1, 1)];

    [Fact]
    public void Figure2GivesItsOrientationFeatures()
    {
        using var scratch = new Scratch();
        StepScores yesterday = Replay(
            $"SparseOrientation name=SHR frequent-words={scratch.Write("top.txt", "在\n")}",
            Figure1Steps
        )[^1];
        Assert.Equal(
            ["SHR sfirst T NT S", "SHR slast T NT S", "SHR pfirst T P S", "SHR pfirst W 在 S", "SHR plast T NN S"],
            yesterday.Firings.Select(firing => string.Join(' ', SparseName.Decode(firing.Name)))
        );
    }

    [Fact]
    public void PathsAreReadFromLeftToRight()
    {
        IReadOnlyList<StepScores> steps = Replay("DependencyPath name=Path", Figure1Steps);
        Assert.Empty(steps[0].Firings);
        Assert.Equal("Path_nsubj_in_order", Assert.Single(steps[1].Firings).Name);
        Assert.Equal("Path_tmod_prepR_pobjR_swapped", Assert.Single(steps[4].Firings).Name);
    }

    [Fact]
    public void LeavingInBeforeBeijingIsAnInterruption()
    {
        Assert.Equal([0, 0, 0, 0, 0], Replay("DependencyDistortion", Figure1Steps).Select(step => step.Dense[0]));
        Assert.Equal(
            [0, 0, 0, 1, 0],
            Replay("DependencyDistortion", [(0, 0), (4, 5), (2, 2), (1, 1), (3, 3)]).Select(step => step.Dense[0])
        );
    }

    private static IReadOnlyList<StepScores> Replay(string line, (int Start, int End)[] spans) =>
        FeatureSet
            .Open([line])
            .OpenSentence(Trees.Parse(Figure1))
            .Replay(new Derivation([.. spans.Select(span => new DerivationStep(span.Start, span.End, []))]));
}
