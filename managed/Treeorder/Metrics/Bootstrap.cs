namespace Treeorder.Metrics;

/// <summary>A figure on the whole corpus, and the interval that holds 95% of its resampled values.</summary>
internal readonly record struct Estimate(double Value, double Low, double High);

/// <summary>One metric of two systems. P is two-sided: how often chance alone gives a gap this wide.</summary>
internal sealed record MetricComparison(Estimate System, Estimate Baseline, Estimate Difference, double P);

internal sealed record Comparison(MetricComparison Bleu, MetricComparison Ribes);

/// <summary>Paired bootstrap resampling (Koehn, 2004).</summary>
internal static class Bootstrap
{
    public const int DefaultSamples = 1000;

    /// <summary>Each side is one or more runs, such as tuning seeds, and its score is their mean.</summary>
    public static Comparison Compare(
        IReadOnlyList<Evaluation> system,
        IReadOnlyList<Evaluation> baseline,
        int samples = DefaultSamples,
        int seed = 1
    )
    {
        var random = new Random(seed);
        int[] draws = new int[system[0].Sentences.Length];
        var resampled = new (Scores System, Scores Baseline)[samples];
        for (int sample = 0; sample < samples; sample++)
        {
            Array.Clear(draws);
            for (int i = 0; i < draws.Length; i++)
            {
                draws[random.Next(draws.Length)]++;
            }
            resampled[sample] = (Score(system, draws), Score(baseline, draws));
        }
        Array.Fill(draws, 1);
        return new Comparison(Summarize(scores => scores.Bleu), Summarize(scores => scores.Ribes));

        MetricComparison Summarize(Func<Scores, double> metric)
        {
            double ours = metric(Score(system, draws)),
                theirs = metric(Score(baseline, draws)),
                gap = ours - theirs;
            double[] gaps = [.. resampled.Select(pair => metric(pair.System) - metric(pair.Baseline))];
            // Shifted to a mean of zero, the resampled gaps are those of two equal systems.
            double mean = gaps.Average();
            return new MetricComparison(
                Interval(ours, resampled.Select(pair => metric(pair.System))),
                Interval(theirs, resampled.Select(pair => metric(pair.Baseline))),
                Interval(gap, gaps),
                (gaps.Count(other => Math.Abs(other - mean) >= Math.Abs(gap)) + 1.0) / (samples + 1)
            );
        }
    }

    private static Estimate Interval(double value, IEnumerable<double> resampled)
    {
        double[] sorted = [.. resampled.Order()];
        int tail = sorted.Length / 40;
        return new Estimate(value, sorted[tail], sorted[^(tail + 1)]);
    }

    private static Scores Score(IReadOnlyList<Evaluation> runs, int[] draws)
    {
        double bleu = 0,
            ribes = 0;
        foreach (Evaluation run in runs)
        {
            BleuStats total = default;
            for (int i = 0; i < draws.Length; i++)
            {
                total.Add(run.Sentences[i], draws[i]);
                ribes += draws[i] * run.SentenceRibes[i];
            }
            bleu += total.Bleu;
        }
        return new Scores(bleu / runs.Count, ribes / runs.Count / draws.Length);
    }

    private readonly record struct Scores(double Bleu, double Ribes);
}
