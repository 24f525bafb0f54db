using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace Treeorder.Structure.Network;

/// <summary>The forward pass, with the layers of the last sentence. Only training keeps each pair's hidden layer.</summary>
internal sealed unsafe class Activations(bool keepsHidden)
{
    public const int RoleWidth = Shape.Roles * Shape.Pair;

    /// <summary>For each node, its own vector and then its left and right context.</summary>
    public float[] Words { get; private set; } = [];

    public float[] Gates { get; private set; } = [];
    public float[] Roles { get; private set; } = [];
    public float[] Hidden { get; private set; } = [];
    public float[] Outputs { get; private set; } = [];

    /// <summary>The nodes in the order in which one direction of the context reads them.</summary>
    public static (int First, int Step) Direction(int direction, int nodes) =>
        direction == 0 ? (0, 1) : (nodes - 1, -1);

    public void Forward(Parameters weights, Encoding input)
    {
        int rows = Kernels.PaddedRows(input.Nodes);
        Words = Kernels.Reserve(Words, rows * Shape.WordInContext);
        Gates = Kernels.Reserve(Gates, rows * Shape.Gates);
        Roles = Kernels.Reserve(Roles, rows * RoleWidth);
        Hidden = Kernels.Reserve(Hidden, (keepsHidden ? input.Pairs : 1) * Shape.Pair);
        Outputs = Kernels.Reserve(Outputs, input.Pairs * Shape.Outputs);
        Array.Clear(Gates, 0, rows * Shape.Gates);
        Array.Clear(Roles, 0, rows * RoleWidth);
        float** terms = stackalloc float*[Templates.MostPerWord];
        fixed (
            float* vectors = weights.WordVectors,
                gateWeights = weights.Gates,
                roleWeights = weights.Roles,
                words = Words,
                gates = Gates,
                roles = Roles
        )
        {
            for (int node = 0; node < input.Nodes; node++)
            {
                int count = 0;
                foreach (int row in input.WordRows(node))
                {
                    terms[count++] = vectors + (row * Shape.Word);
                }
                Kernels.SumRectified(terms, count, words + (node * Shape.WordInContext), Shape.Word);
            }
            Kernels.MultiplyAdd(
                words,
                Shape.WordInContext,
                1,
                gateWeights,
                gates,
                Shape.Gates,
                rows,
                Shape.Word,
                Shape.Gates
            );
            AddContext(words, gates, input.Nodes);
            Kernels.MultiplyAdd(
                words,
                Shape.WordInContext,
                1,
                roleWeights,
                roles,
                RoleWidth,
                rows,
                Shape.WordInContext,
                RoleWidth
            );
            ScorePairs(weights, input, roles, terms);
        }
    }

    private static void AddContext(float* words, float* gates, int nodes)
    {
        for (int node = 0; node < nodes; node++)
        {
            var open = new Span<float>(gates + (node * Shape.Gates), 2 * Shape.Context);
            TensorPrimitives.Sigmoid(open, open);
        }
        for (int unit = 0; unit < 2 * Shape.Context; unit += Kernels.Lanes)
        {
            Vector256<float> context = default;
            for ((int node, int step) = Direction(unit / Shape.Context, nodes); (uint)node < nodes; node += step)
            {
                float* gate = gates + (node * Shape.Gates) + unit;
                context += Vector256.Load(gate) * (Vector256.Load(gate + (2 * Shape.Context)) - context);
                context.Store(words + (node * Shape.WordInContext) + Shape.Word + unit);
            }
        }
    }

    private void ScorePairs(Parameters weights, Encoding input, float* roles, float** terms)
    {
        fixed (
            float* vectors = weights.PairVectors,
                outputWeights = weights.Outputs,
                allHidden = Hidden
        )
        {
            for (int pair = 0; pair < input.Pairs; pair++)
            {
                int count = 0;
                foreach (int node in input.Roles(pair))
                {
                    terms[count] = roles + (node * RoleWidth) + (count * Shape.Pair);
                    count++;
                }
                foreach (int row in input.PairRows(pair))
                {
                    terms[count++] = vectors + (row * Shape.Pair);
                }
                float* hidden = allHidden + (keepsHidden ? pair * Shape.Pair : 0);
                Kernels.SumRectified(terms, count, hidden, Shape.Pair);
                for (int output = 0; output < Shape.Outputs; output++)
                {
                    Outputs[(pair * Shape.Outputs) + output] = Kernels.Dot(
                        hidden,
                        outputWeights + (output * Shape.Pair),
                        Shape.Pair
                    );
                }
            }
        }
    }
}
