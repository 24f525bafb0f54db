using Treeorder.Corpus;

namespace Treeorder.Structure.Network;

/// <summary>What training minimises: a logistic loss on swaps, and a loss on the edges of the reordering path.</summary>
internal sealed record Objective(float SwapWeight, float EdgeWeight, EdgeLoss EdgeLoss)
{
    // Links say nothing of a pair with an unlinked word, so its order on the path counts for little.
    private const float UnlinkedWeight = 0.15f;

    // A pair weighs by its links, but less than in proportion: words with many links are often badly aligned.
    private const float LinkPower = 0.75f;

    /// <summary>Returns the loss, and writes its gradient by the network's outputs.</summary>
    public double Gradient(AlignedTree sentence, ReadOnlySpan<float> outputs, Span<float> gradient)
    {
        int words = sentence.Tree.Count;
        int[] path = ReorderingPath.Extract(sentence.Tree, sentence.Links);
        gradient.Clear();
        double loss = Swaps(sentence, path, outputs, gradient);
        Span<int> rivals = stackalloc int[words];
        for (int i = 0; i <= words; i++)
        {
            int from = i == 0 ? -1 : path[i - 1],
                to = i == words ? -1 : path[i],
                truth = to < 0 ? -1 : Edge(words, from, to),
                count = 0;
            for (int other = -1; to >= 0 && other < words; other++)
            {
                if (other != to)
                {
                    rivals[count++] = Edge(words, other, to);
                }
            }
            loss += to < 0 ? 0 : Choice(rivals[..count], truth, outputs, gradient);
            // The end of the sentence is a rival with the fixed score 0, so a path needs no closing edge.
            for (int other = 0; other < words; other++)
            {
                rivals[other] = other == from ? -1 : Edge(words, from, other);
            }
            loss += Choice(rivals, truth, outputs, gradient);
        }
        return loss;
    }

    private static int Pair(int words, int left, int right) =>
        Shape.Outputs * (((left + 1) * words) - (left * (left + 1) / 2) + right - left - 1);

    private static int Edge(int words, int from, int to) =>
        from < to ? Pair(words, from, to) + Shape.EdgeRightwards : Pair(words, to, from) + Shape.EdgeLeftwards;

    private double Swaps(AlignedTree sentence, int[] path, ReadOnlySpan<float> outputs, Span<float> gradient)
    {
        int words = path.Length;
        // At [a * words + b], the links that cross if a goes before b.
        int[] crossings = new int[words * words],
            place = new int[words];
        foreach (Link a in sentence.Links)
        {
            foreach (Link b in sentence.Links)
            {
                crossings[(a.Source * words) + b.Source] += a.Target > b.Target ? 1 : 0;
            }
        }
        for (int i = 0; i < words; i++)
        {
            place[path[i]] = i;
        }
        // A word weighs about the same in a long sentence as in a short one.
        float scale = SwapWeight * Math.Min(1, 10f / words);
        double loss = 0;
        for (int left = 0; left < words; left++)
        {
            for (int right = left + 1; right < words; right++)
            {
                int kept = crossings[(left * words) + right],
                    evidence = kept + crossings[(right * words) + left],
                    at = Pair(words, left, right) + Shape.Swap;
                (float target, float weight) =
                    evidence > 0
                        ? ((float)kept / evidence, MathF.Pow(evidence, LinkPower))
                        : (place[right] < place[left] ? 1 : 0, UnlinkedWeight);
                float swapped = 1 / (1 + MathF.Exp(-outputs[at]));
                gradient[at] = scale * weight * (swapped - target);
                loss +=
                    scale
                    * weight
                    * (Math.Max(outputs[at], 0) - MathF.Log(Math.Max(swapped, 1 - swapped)) - (target * outputs[at]));
            }
        }
        return loss;
    }

    /// <summary>The loss of choosing among outputs, where -1 stands for the fixed score 0.</summary>
    private float Choice(ReadOnlySpan<int> rivals, int truth, ReadOnlySpan<float> outputs, Span<float> gradient)
    {
        Span<float> shares = stackalloc float[rivals.Length];
        int best = 0;
        for (int i = 0; i < rivals.Length; i++)
        {
            shares[i] =
                (rivals[i] < 0 ? 0 : outputs[rivals[i]]) + (EdgeLoss == EdgeLoss.Margin && rivals[i] != truth ? 1 : 0);
            best = shares[i] > shares[best] ? i : best;
        }
        float top = shares[best],
            sum = 0;
        for (int i = 0; i < rivals.Length; i++)
        {
            sum += shares[i] =
                EdgeLoss == EdgeLoss.Softmax ? MathF.Exp(shares[i] - top)
                : i == best ? 1
                : 0;
        }
        for (int i = 0; i < rivals.Length; i++)
        {
            if (rivals[i] >= 0)
            {
                gradient[rivals[i]] += EdgeWeight * ((shares[i] / sum) - (rivals[i] == truth ? 1 : 0));
            }
        }
        return EdgeWeight * (top + MathF.Log(sum) - (truth < 0 ? 0 : outputs[truth]));
    }
}
