using System.Numerics.Tensors;
using Treeorder.Structure.Network;

namespace Treeorder.Structure.Fitting;

/// <summary>What training minimises: a logistic loss on swaps, and a loss on the edges of the reordering path.</summary>
internal sealed record Objective(float SwapWeight, float EdgeWeight, EdgeLoss EdgeLoss);

/// <summary>Works out an objective and its gradient, in buffers of its own.</summary>
internal sealed class Loss(Objective objective)
{
    // e to this power is lost beside 1 in a float, and still far from the slow denormal numbers.
    private const float LeastExponent = -30;
    private const float Margin = 1;

    private float[] odds = [];
    private float[] logs = [];

    // Each node's scores for the node after it, and for the node before it. They are turned into their gradients.
    private float[] outgoing = [];
    private float[] incoming = [];

    /// <summary>By the network's outputs, for the last sentence.</summary>
    public float[] Gradient { get; private set; } = [];

    public double Of(Lesson lesson, ReadOnlySpan<float> outputs)
    {
        int pairs = Encoding.PairsOf(lesson.Nodes);
        Gradient = Kernels.Reserve(Gradient, pairs * Shape.Outputs);
        return (objective.SwapWeight * Swaps(lesson, outputs, pairs)) + (objective.EdgeWeight * Edges(lesson, outputs));
    }

    /// <summary>The loss of a softmax. The scores become its gradient.</summary>
    private static float Softmax(Span<float> scores, int truth)
    {
        float top = TensorPrimitives.MaxNumber<float>(scores);
        float lead = top - scores[truth];
        TensorPrimitives.Subtract(scores, top, scores);
        TensorPrimitives.MaxNumber(scores, LeastExponent, scores);
        TensorPrimitives.Exp(scores, scores);
        float sum = TensorPrimitives.Sum(scores);
        TensorPrimitives.Multiply(scores, 1 / sum, scores);
        scores[truth] -= 1;
        return lead + MathF.Log(sum);
    }

    /// <summary>How far the truth is from beating its best rival by the margin. The scores become the gradient.</summary>
    private static float Hinge(Span<float> scores, int truth)
    {
        scores[truth] -= Margin;
        int best = TensorPrimitives.IndexOfMax(scores);
        float loss = scores[best] - scores[truth];
        scores.Clear();
        scores[best] += 1;
        scores[truth] -= 1;
        return loss;
    }

    private double Swaps(Lesson lesson, ReadOnlySpan<float> outputs, int pairs)
    {
        odds = Kernels.Reserve(odds, pairs);
        logs = Kernels.Reserve(logs, pairs);
        // The odds of the less likely order, which cannot overflow.
        Span<float> lesser = odds.AsSpan(0, pairs);
        Span<float> surprise = logs.AsSpan(0, pairs);
        for (int pair = 0; pair < pairs; pair++)
        {
            lesser[pair] = -Math.Abs(outputs[(pair * Shape.Outputs) + Shape.Swap]);
        }
        TensorPrimitives.MaxNumber(lesser, LeastExponent, lesser);
        TensorPrimitives.Exp(lesser, lesser);
        TensorPrimitives.Add(lesser, 1, surprise);
        TensorPrimitives.Log(surprise, surprise);
        double loss = 0;
        for (int pair = 0; pair < pairs; pair++)
        {
            int at = (pair * Shape.Outputs) + Shape.Swap;
            float logit = outputs[at];
            float target = lesson.SwapTargets[pair];
            float weight = lesson.SwapWeights[pair];
            float likelier = 1 / (1 + lesser[pair]);
            float swapped = 0.5f + MathF.CopySign(likelier - 0.5f, logit);
            Gradient[at] = objective.SwapWeight * weight * (swapped - target);
            loss += weight * (float.MaxNative(logit, 0) + surprise[pair] - (target * logit));
        }
        return loss;
    }

    private double Edges(Lesson lesson, ReadOnlySpan<float> outputs)
    {
        int nodes = lesson.Nodes;
        SpreadEdges(outputs, nodes);
        double loss = Choose(outgoing.AsSpan(0, nodes), lesson.Next[0]);
        for (int node = 1; node < nodes; node++)
        {
            loss += Choose(outgoing.AsSpan(node * nodes, nodes), lesson.Next[node]);
            loss += Choose(incoming.AsSpan(node * nodes, nodes), lesson.Previous[node]);
        }
        GatherEdges(nodes);
        return loss;
    }

    private float Choose(Span<float> scores, int truth) =>
        objective.EdgeLoss == EdgeLoss.Softmax ? Softmax(scores, truth) : Hinge(scores, truth);

    private void SpreadEdges(ReadOnlySpan<float> outputs, int nodes)
    {
        outgoing = Kernels.Reserve(outgoing, nodes * nodes);
        incoming = Kernels.Reserve(incoming, nodes * nodes);
        int at = 0;
        for (int left = 0; left < nodes; left++)
        {
            outgoing[(left * nodes) + left] = float.NegativeInfinity;
            incoming[(left * nodes) + left] = float.NegativeInfinity;
            for (int right = left + 1; right < nodes; right++, at += Shape.Outputs)
            {
                float rightwards = outputs[at + Shape.EdgeRightwards];
                // The end of the sentence is a rival with the fixed score 0, so a path needs no closing edge.
                float leftwards = left == 0 ? 0 : outputs[at + Shape.EdgeLeftwards];
                outgoing[(left * nodes) + right] = rightwards;
                incoming[(right * nodes) + left] = rightwards;
                outgoing[(right * nodes) + left] = leftwards;
                incoming[(left * nodes) + right] = leftwards;
            }
        }
    }

    private void GatherEdges(int nodes)
    {
        int at = 0;
        for (int left = 0; left < nodes; left++)
        {
            for (int right = left + 1; right < nodes; right++, at += Shape.Outputs)
            {
                float rightwards = outgoing[(left * nodes) + right] + incoming[(right * nodes) + left];
                float leftwards = outgoing[(right * nodes) + left] + incoming[(left * nodes) + right];
                Gradient[at + Shape.EdgeRightwards] = objective.EdgeWeight * rightwards;
                Gradient[at + Shape.EdgeLeftwards] = left == 0 ? 0 : objective.EdgeWeight * leftwards;
            }
        }
    }
}
