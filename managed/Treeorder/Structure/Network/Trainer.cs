using System.Globalization;
using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Treeorder.Corpus;

namespace Treeorder.Structure.Network;

/// <summary>Trains one network by backpropagation, with rates that fall linearly to zero.</summary>
internal sealed unsafe class Trainer
{
    /// <summary>Longer sentences are left out: their pairs are many and their links poor.</summary>
    public const int MostWords = 200;

    private const int Batch = 16;
    private const float MatrixRate = 0.003f,
        VectorRate = 0.09f;

    private readonly Vocabulary vocabulary;
    private readonly Objective objective;
    private readonly Random random;
    private readonly Parameters weights;
    private readonly AdamMatrix gates,
        roles,
        outputs;
    private readonly AdagradRows wordVectors,
        pairVectors;
    private readonly Encoding input = new();
    private readonly Activations layers = new(keepsHidden: true);
    private float[] outputGradient = [],
        roleGradient = [],
        gateGradient = [],
        wordGradient = [];

    public Trainer(Vocabulary vocabulary, Objective objective, int seed)
    {
        (this.vocabulary, this.objective, random) = (vocabulary, objective, new Random(seed));
        weights = new Parameters(vocabulary.WordRows.Count, vocabulary.PairRows.Count);
        Randomize(weights.WordVectors, 0.05f);
        Randomize(weights.Gates, 0.2f);
        Randomize(weights.Roles, 0.1f);
        Randomize(weights.Outputs, 0.2f);
        (gates, roles, outputs) = (
            new(weights.Gates, Shape.Gates),
            new(weights.Roles, Activations.RoleWidth),
            new(weights.Outputs, Shape.Pair)
        );
        (wordVectors, pairVectors) = (new(weights.WordVectors, Shape.Word), new(weights.PairVectors, Shape.Pair));
    }

    public Parameters Train(IReadOnlyList<AlignedTree> corpus, int epochs, Action<string>? progress)
    {
        long words = corpus.Sum(sentence => (long)sentence.Tree.Count);
        epochs = epochs > 0 ? epochs : (int)Math.Clamp(Math.Round(3000 / Math.Sqrt(words)), 2, 60);
        AlignedTree[] order = [.. corpus];
        // The smaller the corpus, the sooner it is learnt by heart.
        float dropoutRate = (float)Math.Clamp(0.65 - (0.25 * Math.Log10(words / 50_000.0)), 0.25, 0.65);
        var dropout = new Dropout(dropoutRate);
        long seen = 0;
        for (int epoch = 1; epoch <= epochs; epoch++)
        {
            random.Shuffle(order);
            double loss = 0;
            foreach (AlignedTree sentence in order)
            {
                float left = 1 - ((float)seen++ / epochs / order.Length);
                dropout.Salt = (ulong)random.NextInt64();
                input.Fill(sentence.Tree, vocabulary, dropout);
                layers.Forward(weights, input);
                outputGradient = Kernels.Reserve(outputGradient, input.Pairs * Shape.Outputs);
                loss += objective.Gradient(
                    sentence,
                    layers.Outputs,
                    outputGradient.AsSpan(0, input.Pairs * Shape.Outputs)
                );
                Backward(VectorRate * left);
                if (seen % Batch == 0)
                {
                    Array.ForEach([gates, roles, outputs], matrix => matrix.Step(MatrixRate * left));
                }
            }
            progress?.Invoke(
                string.Create(CultureInfo.InvariantCulture, $"epoch {epoch} of {epochs}: loss {loss / words:F4} a word")
            );
        }
        // In use no feature is dropped, so each must count for less.
        TensorPrimitives.Multiply(weights.WordVectors, 1 - dropoutRate, weights.WordVectors);
        TensorPrimitives.Multiply(weights.PairVectors, 1 - dropoutRate, weights.PairVectors);
        weights.RoundAsStored();
        return weights;
    }

    private void Backward(float rate)
    {
        int nodes = input.Nodes,
            rows = Kernels.PaddedRows(nodes);
        Array.Clear(
            roleGradient = Kernels.Reserve(roleGradient, rows * Activations.RoleWidth),
            0,
            rows * Activations.RoleWidth
        );
        Array.Clear(
            wordGradient = Kernels.Reserve(wordGradient, rows * Shape.WordInContext),
            0,
            rows * Shape.WordInContext
        );
        Array.Clear(gateGradient = Kernels.Reserve(gateGradient, rows * Shape.Gates), 0, rows * Shape.Gates);
        fixed (
            float* words = layers.Words,
                byRole = roleGradient,
                byWord = wordGradient,
                byGate = gateGradient,
                roleUpdate = roles.Gradient,
                rolesBack = roles.Transposed,
                gateUpdate = gates.Gradient,
                gatesBack = gates.Transposed
        )
        {
            BackThroughPairs(byRole, rate);
            Kernels.MultiplyAdd(
                words,
                1,
                Shape.WordInContext,
                byRole,
                roleUpdate,
                Activations.RoleWidth,
                Shape.WordInContext,
                nodes,
                Activations.RoleWidth
            );
            Kernels.MultiplyAdd(
                byRole,
                Activations.RoleWidth,
                1,
                rolesBack,
                byWord,
                Shape.WordInContext,
                rows,
                Activations.RoleWidth,
                Shape.WordInContext
            );
            BackThroughContext(words, byWord, byGate, nodes);
            Kernels.MultiplyAdd(
                words,
                1,
                Shape.WordInContext,
                byGate,
                gateUpdate,
                Shape.Gates,
                Shape.Word,
                nodes,
                Shape.Gates
            );
            Kernels.MultiplyAdd(
                byGate,
                Shape.Gates,
                1,
                gatesBack,
                byWord,
                Shape.WordInContext,
                rows,
                Shape.Gates,
                Shape.Word
            );
            for (int node = 0; node < nodes; node++)
            {
                Kernels.KeepActive(
                    byWord + (node * Shape.WordInContext),
                    words + (node * Shape.WordInContext),
                    Shape.Word
                );
                wordVectors.Step(input.WordRows(node), byWord + (node * Shape.WordInContext), rate);
            }
        }
    }

    private void BackThroughPairs(float* byRole, float rate)
    {
        float* gradient = stackalloc float[Shape.Pair];
        fixed (
            float* allHidden = layers.Hidden,
                outputWeights = weights.Outputs,
                outputUpdate = outputs.Gradient
        )
        {
            for (int pair = 0; pair < input.Pairs; pair++)
            {
                ReadOnlySpan<float> byOutput = outputGradient.AsSpan(pair * Shape.Outputs, Shape.Outputs);
                // Most pairs are soon right, and skipping them halves the work.
                if (Math.Abs(byOutput[0]) + Math.Abs(byOutput[1]) + Math.Abs(byOutput[2]) < 0.005f)
                {
                    continue;
                }
                float* hidden = allHidden + (pair * Shape.Pair);
                new Span<float>(gradient, Shape.Pair).Clear();
                for (int output = 0; output < Shape.Outputs; output++)
                {
                    Kernels.AddScaled(gradient, outputWeights + (output * Shape.Pair), byOutput[output], Shape.Pair);
                    Kernels.AddScaled(outputUpdate + (output * Shape.Pair), hidden, byOutput[output], Shape.Pair);
                }
                Kernels.KeepActive(gradient, hidden, Shape.Pair);
                ReadOnlySpan<int> nodes = input.Roles(pair);
                for (int role = 0; role < Shape.Roles; role++)
                {
                    Kernels.AddScaled(
                        byRole + (nodes[role] * Activations.RoleWidth) + (role * Shape.Pair),
                        gradient,
                        1,
                        Shape.Pair
                    );
                }
                pairVectors.Step(input.PairRows(pair), gradient, rate);
            }
        }
    }

    private void BackThroughContext(float* words, float* byWord, float* byGate, int nodes)
    {
        for (int unit = 0; unit < 2 * Shape.Context; unit += Kernels.Lanes)
        {
            Vector256<float> carried = default;
            for (
                (int node, int step) = Activations.Direction(1 - (unit / Shape.Context), nodes);
                (uint)node < nodes;
                node += step
            )
            {
                int gateAt = (node * Shape.Gates) + unit,
                    contextAt = (node * Shape.WordInContext) + Shape.Word + unit;
                Vector256<float> open = Vector256.Create(layers.Gates, gateAt),
                    candidate = Vector256.Create(layers.Gates, gateAt + (2 * Shape.Context));
                carried += Vector256.Load(byWord + contextAt);
                (carried * open).Store(byGate + gateAt + (2 * Shape.Context));
                // The candidate less the new context is (1 - gate) times the candidate less the old one.
                (carried * open * (candidate - Vector256.Load(words + contextAt))).Store(byGate + gateAt);
                carried -= carried * open;
            }
        }
    }

    private void Randomize(float[] table, float most)
    {
        for (int i = 0; i < table.Length; i++)
        {
            table[i] = most * ((2 * random.NextSingle()) - 1);
        }
    }
}
