namespace Treeorder.Tuning;

/// <summary>Says whether the next round is the last. That is settled before it is decoded, because a last round needs no n-best list.</summary>
internal static class StoppingRule
{
    // After a setback, or at the wrong length, the pool lacks the translations that good weights would find, so a small gain on it means little.
    private const double Setback = 0.5,
        LengthTolerance = 0.01;

    /// <summary>Null to go on.</summary>
    public static string? Reason(IReadOnlyList<TuningRound> done, TuningSettings settings) =>
        HasConverged(done, settings.LeastGain) ? "converged"
        : done.Count + 1 >= settings.Rounds ? "round limit"
        : null;

    private static bool HasConverged(IReadOnlyList<TuningRound> done, double leastGain)
    {
        if (done is not [_, .., { Fit: { } fit } last])
        {
            return false;
        }
        double gain = last.Bleu - done.SkipLast(1).Max(round => round.Bleu);
        return gain > -Setback
            && gain < leastGain
            && fit.BleuAfter - fit.BleuBefore < leastGain
            && Math.Abs(last.LengthRatio - 1) <= LengthTolerance;
    }
}
