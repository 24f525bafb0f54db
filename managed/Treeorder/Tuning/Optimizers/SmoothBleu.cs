using Treeorder.Metrics;

namespace Treeorder.Tuning.Optimizers;

/// <summary>The logarithm of corpus BLEU over fractional counts, with a gradient everywhere.</summary>
internal static class SmoothBleu
{
    // The brevity penalty's corner is rounded over about the length by which two test sets differ.
    private const double CornerWidth = 0.005;

    /// <summary>Overwrites perCount with the gradient, times the scale. Each count gets 1 more, so that none is 0.</summary>
    public static double Log(ReadOnlySpan<double> counts, double scale, Span<float> perCount)
    {
        double log = 0;
        for (int i = 0; i < 2 * BleuStats.Orders; i++)
        {
            bool isMatches = i % 2 == 0;
            double share = (isMatches ? 1.0 : -1.0) / BleuStats.Orders;
            log += share * Math.Log(counts[i] + 1);
            perCount[i] = (float)(scale * share / (counts[i] + 1));
        }
        double length = counts[1] + 1;
        double reference = counts[^1] + 1;
        double shortfall = ((reference / length) - 1) / CornerWidth;
        double applies = 1 / (1 + Math.Exp(-shortfall));
        perCount[1] += (float)(scale * applies * reference / (length * length));
        perCount[^1] = (float)(-scale * applies / length);
        return scale * (log - (CornerWidth * Softplus(shortfall)));
    }

    private static double Softplus(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));
}
