namespace Treeorder.Structure;

/// <summary>What a model says of one sentence. SwapLogits has the log odds of a swap at [left * words + right].</summary>
internal sealed record PairPrediction(float[] SwapLogits, EdgeMatrix Edges)
{
    /// <summary>At [a * words + b], minus how much likelier b is to go first, or 0.</summary>
    public float[] OrderScores() => OrderScores(logit => (2 / (1 + MathF.Exp(-logit))) - 1);

    /// <summary>The same with another measure of a swap's lead, given its log odds.</summary>
    public float[] OrderScores(Func<float, float> leadOf)
    {
        int words = Edges.Words;
        float[] first = new float[words * words];
        for (int left = 0; left < words; left++)
        {
            for (int right = left + 1; right < words; right++)
            {
                float lead = leadOf(SwapLogits[(left * words) + right]);
                (first[(left * words) + right], first[(right * words) + left]) = (
                    Math.Min(0, -lead),
                    Math.Min(0, lead)
                );
            }
        }
        return first;
    }

    /// <summary>The same prediction for a reordered sentence, whose word i stood at positions[i].</summary>
    public PairPrediction Permuted(int[] positions)
    {
        int words = positions.Length;
        var result = new PairPrediction(new float[words * words], new EdgeMatrix(words));
        foreach ((int right, int to) in positions.Index())
        {
            result.Edges[-1, right] = Edges[-1, to];
            foreach ((int left, int from) in positions.Index())
            {
                result.Edges[left, right] = Edges[from, to];
                result.SwapLogits[(left * words) + right] =
                    left >= right ? 0
                    : from < to ? SwapLogits[(from * words) + to]
                    : -SwapLogits[(to * words) + from];
            }
        }
        return result;
    }
}
