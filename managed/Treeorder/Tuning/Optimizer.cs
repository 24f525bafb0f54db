using Treeorder.Files;
using Treeorder.Metrics;
using Treeorder.Moses;
using Treeorder.Tuning.Lists;
using Treeorder.Tuning.Optimizers;

namespace Treeorder.Tuning;

/// <summary>BLEU counts on the pool before and after a step, and the sparse penalty used, if any offset could be tuned.</summary>
internal sealed record OptimizerStep(
    BleuStats Before,
    BleuStats After,
    double? SparsePenalty,
    IReadOnlyList<PenaltyTrial> Trials
);

/// <summary>Improves weights on a pool, which may grow between steps.</summary>
internal sealed class Optimizer
{
    // Beside a weight this many times larger, the others are lost in a decoder's 32-bit total.
    private const double Swamping = 1e4;

    // PRO forgets where it started, so between decodings it moves only this part of the way. The others stay near by themselves.
    private const double ProShare = 0.7;

    private readonly HypothesisPool pool;
    private readonly OptimizerSettings settings;
    private readonly Action<string> warn;
    private readonly NamedWeights start;
    private readonly SparsePrior prior;
    private TunedWeights current;
    private double norm;
    private double? penalty;
    private int steps;

    /// <summary>The start must have a weight for each dense value of the pool.</summary>
    public Optimizer(HypothesisPool pool, NamedWeights start, OptimizerSettings settings, Action<string> warn)
    {
        (this.pool, this.start, this.settings, this.warn) = (pool, start, settings, warn);
        prior = new SparsePrior(start.Sparse);
        current = new TunedWeights(
            [.. pool.Layout.SelectMany(feature => start.Dense[feature.Name]), .. prior.Groups.Select(_ => 1.0)],
            []
        );
        penalty = settings.SparsePenalty;
    }

    /// <summary>The current weights, rounded as they will be written. Dense features that the pool lacks keep their start.</summary>
    public NamedWeights Weights
    {
        get
        {
            var dense = new OrderedDictionary<string, double[]>(start.Dense);
            foreach ((string name, int offset, int count) in pool.Layout)
            {
                dense[name] = Array.ConvertAll(current.Columns[offset..(offset + count)], Rounded);
            }
            Dictionary<string, double> sparse = prior.Scaled(current.Columns[pool.DenseCount..]);
            foreach ((int id, double offset) in current.Offsets.Index().Where(pair => pair.Item != 0))
            {
                sparse[pool.SparseNames[id]] = sparse.GetValueOrDefault(pool.SparseNames[id]) + offset;
            }
            return new NamedWeights(dense, sparse.ToDictionary(weight => weight.Key, weight => Rounded(weight.Value)));
        }
    }

    /// <summary>The factor on each group of starting sparse weights.</summary>
    public Dictionary<string, double> PriorScales =>
        prior.Groups.Zip(current.Columns[pool.DenseCount..].Select(Rounded)).ToDictionary();

    /// <summary>Fits the pool. A fit that further decoding will follow is more cautious.</summary>
    public OptimizerStep Step(bool decodesAgain = false)
    {
        bool offsets = settings.Method != TuningMethod.Mert && settings.SparsePenalty is not double.PositiveInfinity;
        var space = new WeightSpace(pool, prior, offsets, settings.Threads);
        Problem problem = space.Problem;
        if (++steps == 1)
        {
            Prepare(space);
        }
        float[] from = space.ToVector(current);
        List<PenaltyTrial> trials = [];
        // While the dense weights are far off, sparse ones stand in for them and seem useful; so a loop chooses at its second fit.
        if (problem.SparseShare.Length > 0 && penalty is null && (steps > 1 || !decodesAgain))
        {
            trials = PenaltySearch.Run(
                problem,
                from,
                (part, vector, tried) => Fit(part, vector, tried, 1),
                settings.Seed
            );
            penalty = PenaltySearch.Choose(trials);
        }
        double used = penalty ?? PenaltySearch.Strictest;
        float[] to = problem.Size == 0 ? from : Fit(problem, from, used, decodesAgain ? ProShare : 1);
        if (!Array.TrueForAll(to, float.IsFinite) || !Array.Exists(to, weight => weight != 0))
        {
            warn("the lists give the optimiser nothing to learn from, so the weights stay as they were");
            to = from;
        }
        else
        {
            current = space.FromVector(to, current, norm);
        }
        return new OptimizerStep(
            problem.Choose(from),
            problem.Choose(to),
            problem.SparseShare.Length > 0 ? used : null,
            trials
        );
    }

    private static double Rounded(double weight) => WeightsFile.Round(weight, 7);

    private float[] Fit(Problem problem, float[] from, double sparsePenalty, double share)
    {
        if (double.IsInfinity(sparsePenalty))
        {
            (problem, from) = (problem with { SparseShare = [] }, from[..problem.Columns]);
        }
        int seed = unchecked((settings.Seed * 1009) + steps);
        float[] to = settings.Method switch
        {
            TuningMethod.Mert => Mert.Fit(problem, from, settings.Restarts, settings.RandomDirections, seed),
            TuningMethod.Pro => Pro.Fit(problem, from, sparsePenalty, seed),
            TuningMethod.Mira => Mira.Fit(problem, from, sparsePenalty, seed),
            _ => ExpectedBleu.Fit(problem, from, sparsePenalty),
        };
        if (settings.Method == TuningMethod.Mert)
        {
            return to;
        }
        if (settings.Method == TuningMethod.Pro && share < 1)
        {
            to =
            [
                .. problem
                    .WithSpread(to, share)
                    .Zip(problem.WithSpread(from, 1 - share), (fitted, previous) => fitted + previous),
            ];
        }
        return LengthSearch.Adjust(problem, to);
    }

    // Settles the scale that every later result keeps: a decoder's beam threshold is measured in it.
    private void Prepare(WeightSpace space)
    {
        string[] names =
        [
            .. pool.Layout.SelectMany(feature =>
                Enumerable
                    .Range(1, feature.Count)
                    .Select(i =>
                        feature.Count == 1 ? Quote.Short(feature.Name) : $"value {i} of {Quote.Short(feature.Name)}"
                    )
            ),
        ];
        norm = Enumerable.Range(0, names.Length).Where(space.Varies).Sum(column => Math.Abs(current.Columns[column]));
        if (norm == 0)
        {
            warn("every starting weight that matters is zero, so the first lists are in no useful order");
        }
        norm = norm is > 1 / Swamping and < Swamping ? norm : 1;
        foreach (int column in Enumerable.Range(0, names.Length).Where(column => !space.Varies(column)))
        {
            bool swamps = Math.Abs(current.Columns[column]) > Swamping * norm;
            warn(
                $"{names[column]} never varies within a sentence's list, so it cannot be tuned; its weight {Numbers.Format(current.Columns[column])} "
                    + (swamps ? "would swamp the others and is set to 0" : "is kept")
            );
            current.Columns[column] = swamps ? 0 : current.Columns[column];
        }
        string[] idle =
        [
            .. Enumerable
                .Range(0, pool.SparseNames.Count)
                .Select(id => SparsePrior.GroupOf(pool.SparseNames[id]))
                .Except(prior.Groups),
        ];
        if (
            idle.Length > 0
            && (settings.Method == TuningMethod.Mert || settings.SparsePenalty is double.PositiveInfinity)
        )
        {
            warn(
                $"the sparse features of {Quote.Short(string.Join(", ", idle))} have no starting weights to scale, so they stay at zero; MERT and an infinite penalty tune only scales"
            );
        }
    }
}
