using Treeorder.Metrics;

namespace Treeorder.Tuning.Optimizers;

/// <summary>Pairwise ranking optimisation (Hopkins and May, 2011): logistic regression on sampled pairs of hypotheses.</summary>
internal static class Pro
{
    private const int Draws = 1500,
        PairsKept = 50;
    private const double LeastGap = 0.05;

    // A sentence's pairs are far from independent, so together they count as a few observations.
    private const double PairWeight = 0.1,
        DensePenalty = 1;

    public static float[] Fit(Problem problem, float[] start, double sparsePenalty, int seed)
    {
        var sampled = new (CandidateList List, Pair[] Pairs)?[problem.Lists.Length];
        problem.ForEachChunk(
            (chunk, first, end) =>
            {
                var random = new Random(unchecked((seed * Problem.Chunks) + chunk));
                for (int list = first; list < end; list++)
                {
                    sampled[list] = Sample(problem.Lists[list], random);
                }
            }
        );
        (CandidateList List, Pair[] Pairs)[] samples = [.. sampled.OfType<(CandidateList, Pair[])>()];
        if (samples.Length == 0)
        {
            return start;
        }
        Problem ranked = problem with { Lists = [.. samples.Select(sample => sample.List)] };
        var fit = new RegularizedFit(ranked, new float[problem.Columns], DensePenalty, sparsePenalty);
        double[] losses = new double[samples.Length];
        return fit.Minimize(
            (weights, gradient) =>
            {
                fit.SumGradients(
                    (index, buffer) =>
                    {
                        Span<float> perScore = buffer.AsSpan(0, samples[index].List.Count);
                        losses[index] = Loss(
                            samples[index].List.Score(weights, stackalloc float[2 * PairsKept]),
                            samples[index].Pairs,
                            perScore
                        );
                        return perScore;
                    },
                    gradient
                );
                return losses.Sum();
            },
            new float[problem.Size]
        );
    }

    /// <summary>
    /// BLEU+1. The reference length is smoothed like the counts: otherwise the ranking favours short
    /// hypotheses (Nakov, Guzmán and Vogel, 2012).
    /// </summary>
    public static double SentenceBleu(in BleuStats stats)
    {
        double product = 1;
        for (int order = 1; order <= BleuStats.Orders; order++)
        {
            product *= (stats.Matches(order) + 1.0) / (stats.Total(order) + 1.0);
        }
        return stats.Length == 0
            ? 0
            : Math.Sqrt(Math.Sqrt(product)) * Math.Exp(Math.Min(0, 1 - ((stats.ReferenceLength + 1.0) / stats.Length)));
    }

    private static double Loss(ReadOnlySpan<float> scores, Pair[] pairs, Span<float> perScore)
    {
        perScore.Clear();
        double loss = 0;
        foreach ((int better, int worse) in pairs)
        {
            float margin = scores[better] - scores[worse],
                tail = MathF.Exp(-Math.Min(Math.Abs(margin), 30));
            float slope = (float)PairWeight * (margin > 0 ? tail : 1) / (1 + tail);
            loss += Math.Max(-margin, 0) + MathF.Log(1 + tail);
            perScore[better] -= slope;
            perScore[worse] += slope;
        }
        return PairWeight * loss;
    }

    private static (CandidateList, Pair[])? Sample(CandidateList list, Random random)
    {
        double[] bleu = Array.ConvertAll(list.Stats, stats => SentenceBleu(stats));
        var widest = new PriorityQueue<Pair, double>(PairsKept + 1);
        // Long sentences differ by less than the usual gap, and would give no pairs at all.
        double least = Math.Min(LeastGap, (bleu.Max() - bleu.Min()) / 2);
        for (int draw = 0; draw < Draws && least > 0; draw++)
        {
            int a = random.Next(list.Count),
                b = random.Next(list.Count);
            double gap = Math.Abs(bleu[a] - bleu[b]);
            if (gap > least)
            {
                widest.Enqueue(bleu[a] > bleu[b] ? new Pair(a, b) : new Pair(b, a), gap);
                if (widest.Count > PairsKept)
                {
                    widest.TryDequeue(out _, out least);
                }
            }
        }
        Pair[] pairs = [.. widest.UnorderedItems.Select(item => item.Element)];
        int[] used = [.. pairs.Select(pair => pair.Better).Union(pairs.Select(pair => pair.Worse))];
        return pairs.Length == 0
            ? null
            : (
                list.Subset(used),
                Array.ConvertAll(pairs, pair => new Pair(
                    Array.IndexOf(used, pair.Better),
                    Array.IndexOf(used, pair.Worse)
                ))
            );
    }

    private readonly record struct Pair(int Better, int Worse);
}
