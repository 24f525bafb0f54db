using Treeorder.Metrics;
using Treeorder.Tuning;

namespace Treeorder.Workflows;

internal enum ImprovementVerdict
{
    Helped,

    /// <summary>A gain that chance could have given, or one on the tuning set alone.</summary>
    Unproven,
    DidNotHelp,
}

/// <summary>A system's translations of the test set, and their scores.</summary>
internal sealed record TestedOutput(string[] Lines, Evaluation Scores)
{
    public static TestedOutput Of(string path, References references)
    {
        string[] lines = references.ReadHypotheses(path);
        return new TestedOutput(lines, references.Evaluate(lines));
    }
}

/// <summary>The test set, translated without and with the features.</summary>
internal sealed record TestComparison(
    string[] Source,
    References References,
    TestedOutput Baseline,
    TestedOutput Features
)
{
    /// <summary>False for ordinary text in a script without spaces, in which BLEU and RIBES find no words.</summary>
    public bool HasWords { get; init; } = true;

    public Comparison Comparison { get; } = Bootstrap.Compare([Features.Scores], [Baseline.Scores]);
}

/// <summary>What "improve" found.</summary>
internal sealed record Improvement(TuningRecord Baseline, TuningRecord Features, TestComparison? Test)
{
    private const double SignificanceLevel = 0.05;

    /// <summary>The ini that translated the test set with the features.</summary>
    public required string FeaturesConfig { get; init; }

    public required SearchSpace Search { get; init; }

    /// <summary>Whether the folder has a copy of its ini that Moses can read.</summary>
    public bool HasIniForMoses { get; init; }

    /// <summary>The metric that both systems were tuned by.</summary>
    public Metric Metric => Features.Metric;

    public ImprovementVerdict Verdict =>
        Test?.Comparison.Of(Metric) switch
        {
            null => Features.Score > Baseline.Score ? ImprovementVerdict.Unproven : ImprovementVerdict.DidNotHelp,
            { Difference.Value: <= 0 } => ImprovementVerdict.DidNotHelp,
            { P: < SignificanceLevel } => ImprovementVerdict.Helped,
            _ => ImprovementVerdict.Unproven,
        };
}
