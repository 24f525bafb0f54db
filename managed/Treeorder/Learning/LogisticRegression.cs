using System.Runtime.Intrinsics;

namespace Treeorder.Learning;

/// <summary>Takes an example. Its label is the output that should say yes; with another label, all should say no.</summary>
internal delegate void ExampleSink(FeatureList features, int label);

/// <summary>The penalties are those of the whole corpus' loss, so each is 1/C in LIBLINEAR's terms.</summary>
internal sealed record LogisticSettings(int Outputs, int Bits)
{
    public float L1 { get; init; }
    public float L2 { get; init; }
    public int Epochs { get; init; } = 3;
    public float Rate { get; init; } = 0.1f;

    /// <summary>A rarer feature is left out.</summary>
    public int LeastCount { get; init; }

    public int Seed { get; init; } = 1;

    public static int BitsFor(long features) =>
        Math.Clamp((int)long.Log2(Math.Max(features, 1)) + 1, LinearModel.FewestBits, LinearModel.MostBits);
}

/// <summary>
/// One-against-all logistic regression with L1 and L2 penalties, by FTRL-Proximal (McMahan and others, 2013).
/// Examples are made anew in each epoch, so memory does not grow with their number.
/// </summary>
internal sealed class LogisticRegression
{
    // One lane for each output: the sum of adjusted gradients, and the root of the sum of their squares.
    private record struct Slot(Vector128<float> Sum, Vector128<float> Norm);

    private readonly LogisticSettings settings;
    private readonly Slot[] slots;
    private readonly byte[]? counts;
    private readonly uint mask;
    private Vector128<float> l1,
        l2;
    private Vector128<float>[] active = [];

    private LogisticRegression(LogisticSettings settings)
    {
        this.settings = settings;
        slots = new Slot[1 << settings.Bits];
        counts = settings.LeastCount > 1 ? new byte[slots.Length] : null;
        mask = (uint)slots.Length - 1;
    }

    public static LinearModel Train<T>(
        IReadOnlyList<T> items,
        Action<T, ExampleSink> examples,
        LogisticSettings settings
    )
    {
        var learner = new LogisticRegression(settings);
        T[] shuffled = [.. items];
        if (learner.counts is not null)
        {
            ExampleSink count = learner.Count;
            Array.ForEach(shuffled, item => examples(item, count));
        }
        var random = new Random(settings.Seed);
        ExampleSink update = learner.Update;
        for (int epoch = 1; epoch <= settings.Epochs; epoch++)
        {
            (learner.l1, learner.l2) = (
                Vector128.Create(settings.L1 * epoch),
                Vector128.Create((settings.L2 * epoch) + (1 / settings.Rate))
            );
            random.Shuffle(shuffled);
            Array.ForEach(shuffled, item => examples(item, update));
        }
        return learner.Finish();
    }

    /// <summary>The candidate whose models have the least loss on the half of the items that they did not see.</summary>
    public static LogisticSettings CrossValidate<T>(
        IReadOnlyList<T> items,
        Action<T, ExampleSink> examples,
        IEnumerable<LogisticSettings> candidates
    )
    {
        T[][] halves =
        [
            [.. items.Take(items.Count / 2)],
            [.. items.Skip(items.Count / 2)],
        ];
        return candidates.MinBy(candidate =>
        {
            double loss = 0;
            for (int half = 0; half < 2; half++)
            {
                LinearModel model = Train(halves[half], examples, candidate);
                Array.ForEach(halves[1 - half], item =>
                    examples(item, (features, label) =>
                        loss += Enumerable
                            .Range(0, candidate.Outputs)
                            .Sum(output =>
                                LinearModel.Cost((output == label ? 1 : -1) * model.LogOdds(features, output))
                            )
                    )
                );
            }
            return loss;
        })!;
    }

    private void Count(FeatureList features, int label)
    {
        foreach (uint hash in features.Hashes)
        {
            counts![hash & mask] = (byte)Math.Min(counts[hash & mask] + 1, byte.MaxValue);
        }
    }

    private Vector128<float> Weight(in Slot slot) =>
        (Vector128.MinNative(Vector128.MaxNative(slot.Sum, -l1), l1) - slot.Sum)
        / ((slot.Norm * (1 / settings.Rate)) + l2);

    private void Update(FeatureList features, int label)
    {
        ReadOnlySpan<uint> hashes = features.Hashes;
        active = active.Length < hashes.Length ? new Vector128<float>[hashes.Length] : active;
        Vector128<float> logOdds = default;
        for (int i = 0; i < hashes.Length; i++)
        {
            logOdds += active[i] = Weight(slots[hashes[i] & mask]);
        }
        Vector128<float> wanted =
            Vector128.Equals(Vector128<float>.Indices, Vector128.Create((float)label)) & Vector128<float>.One;
        Vector128<float> bounded = Vector128.Clamp(logOdds, Vector128.Create(-30f), Vector128.Create(30f));
        Vector128<float> gradient = (Vector128<float>.One / (Vector128<float>.One + Vector128.Exp(-bounded))) - wanted,
            squared = gradient * gradient;
        float inverseRate = 1 / settings.Rate;
        for (int i = 0; i < hashes.Length; i++)
        {
            if (counts is null || counts[hashes[i] & mask] >= settings.LeastCount)
            {
                ref Slot slot = ref slots[hashes[i] & mask];
                Vector128<float> norm = Vector128.Sqrt((slot.Norm * slot.Norm) + squared);
                slot = new Slot(slot.Sum + gradient - ((norm - slot.Norm) * inverseRate * active[i]), norm);
            }
        }
    }

    private LinearModel Finish()
    {
        float[] weights = new float[slots.Length * settings.Outputs];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = Weight(slots[i / settings.Outputs])[i % settings.Outputs];
        }
        return new LinearModel(settings.Outputs, weights);
    }
}
