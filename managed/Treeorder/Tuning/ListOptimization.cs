using Treeorder.Files;
using Treeorder.Metrics;
using Treeorder.Moses;
using Treeorder.Tuning.Lists;

namespace Treeorder.Tuning;

/// <summary>Tuned weights, and the BLEU counts that they and the starting weights get on the lists.</summary>
internal sealed record OptimizedLists(NamedWeights Weights, BleuStats Before, BleuStats After, OptimizerStep Step);

/// <summary>One optimisation of given lists, without decoding.</summary>
internal static class ListOptimization
{
    public static HypothesisPool ReadNBest(IReadOnlyList<string> lists, References references, Action<string> warn)
    {
        var pool = new HypothesisPool();
        foreach (string list in lists)
        {
            pool.AddNBest(list, references);
        }
        if (pool.Sentences.Count < references.Count)
        {
            throw new InputException(
                InputFile.DisplayName(lists[^1]),
                $"has {pool.Sentences.Count} sentences, and {references.Name} has {references.Count} lines; they must be in step"
            );
        }
        int[] absent = [.. Enumerable.Range(0, references.Count).Where(sentence => pool[sentence].Count == 0)];
        Array.ForEach(absent, sentence => pool.AddEmpty(sentence, references));
        if (absent.Length > 0)
        {
            warn(
                $"{absent.Length} sentences have no hypothesis and count as empty translations; the first is sentence {absent[0]}, counted from 0"
            );
        }
        return pool;
    }

    /// <summary>Starts from a moses.ini or a weights file, or else from zero.</summary>
    public static OptimizedLists Run(
        HypothesisPool pool,
        string? startPath,
        OptimizerSettings settings,
        Action<string> warn
    )
    {
        NamedWeights start = startPath is null ? new([], []) : WeightsFile.ReadAny(startPath);
        if (startPath is not null && start.Dense.Count + start.Sparse.Count == 0)
        {
            throw new InputException(InputFile.DisplayName(startPath), "holds no weights");
        }
        foreach ((string name, _, int count) in pool.Layout)
        {
            if (start.Dense.TryAdd(name, new double[count]) && startPath is not null)
            {
                warn($"{startPath} has no weight for {Quote.Short(name)}, which starts at zero");
            }
            if (start.Dense[name].Length != count)
            {
                throw new InputException(
                    startPath!,
                    $"{Quote.Short(name)} has {start.Dense[name].Length} weights, and {count} values in the lists"
                );
            }
        }
        var optimizer = new Optimizer(pool, start, settings, warn);
        OptimizerStep step = optimizer.Step();
        NamedWeights tuned = optimizer.Weights;
        return new OptimizedLists(tuned, pool.Choose(start), pool.Choose(tuned), step);
    }
}
