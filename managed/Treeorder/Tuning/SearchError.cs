namespace Treeorder.Tuning;

/// <summary>
/// How far one search's model scores fall below those of another, for each 1,000 source words. The unit is the sum of
/// the absolute dense weights, so the figure does not depend on their scale.
/// </summary>
/// <param name="Mean">The mean error, which is negative if this search finds the better translations.</param>
/// <param name="StandardError">The standard error of the mean, over the sentences.</param>
internal readonly record struct SearchError(double Mean, double StandardError)
{
    private const int Words = 1000;

    // On the tasks of docs/results.md, the searches that this bound chose lose under 0.1 BLEU on the tuning set.
    private const double Tolerance = 0.15;

    /// <summary>Both searches prune, so two equally good ones differ by chance. One standard error is allowed for that.</summary>
    public bool IsNegligible => Mean <= Tolerance + StandardError;

    /// <param name="scores">The best model score of each sentence, or null where the search found no translation.</param>
    /// <param name="reference">The best model scores of the search to compare with.</param>
    /// <param name="sourceWords">The number of source words in all these sentences.</param>
    /// <param name="norm">The sum of the absolute dense weights.</param>
    public static SearchError Of(double?[] scores, double?[] reference, int sourceWords, double norm)
    {
        double[] losses = [.. scores.Zip(reference, (score, best) => Loss(score, best, norm))];
        double mean = losses.Average();
        double squares = losses.Sum(loss => (loss - mean) * (loss - mean));
        return new SearchError(Words * losses.Sum() / sourceWords, Words * Math.Sqrt(squares) / sourceWords);
    }

    // One sentence counts for at most 1, or the penalty of a single unknown word would outweigh all the others.
    private static double Loss(double? score, double? best, double norm) =>
        (score, best) switch
        {
            ({ } found, { } wanted) => Math.Clamp((wanted - found) / norm, -1, 1),
            (null, null) => 0,
            (null, _) => 1,
            _ => -1,
        };
}
