using System.Runtime.CompilerServices;
using Treeorder.Syntax;

namespace Treeorder.Features;

/// <summary>Counts the steps that leave a subtree of the previous phrase before it is finished (Cherry, 2008).</summary>
internal sealed unsafe class DependencyDistortion(DependencyTree tree) : Scorer
{
    public static readonly FeatureType Type = new("DependencyDistortion", "ddp", "DDP0", _ => sentence => new DependencyDistortion(sentence.Tree))
    {
        StartingWeights = [-0.03f],
    };

    private readonly ulong[] subtrees = Bits.Subtrees(tree);
    private readonly int blocks = Bits.Blocks(tree.Count);

    // For each word, the largest subtree around it that does not hold the whole phrase, or -1.
    // That depends only on the phrase's common ancestor.
    private readonly short[]?[] leftByAncestor = new short[tree.Count + 1][];
    private readonly List<short[]> leftByPhrase = [];

    /// <summary>The previous phrase: its start, and 1 more than its end.</summary>
    public override int StateSize => 2 * sizeof(ushort);

    public override void AddPhrase(Phrase phrase)
    {
        int ancestor = phrase.Start;
        for (int word = phrase.Start + 1; word <= phrase.End; word++)
        {
            ancestor = tree.CommonAncestor(ancestor, word);
        }
        leftByPhrase.Add(leftByAncestor[ancestor + 1] ??= SubtreesLeft(ancestor));
    }

    public override void Extend(in Step step)
    {
        Dense(step) = Interrupted(step) < 0 ? 0 : 1;
        *NextState<uint>(step) = (uint)(step.Phrase.Start | ((step.Phrase.End + 1) << 16));
    }

    public override void Explain(in Step step, Firings firings)
    {
        if (Interrupted(step) is >= 0 and int top)
        {
            firings.Dense("interruption", 1, top, -1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Interrupted(in Step step)
    {
        short[] left = leftByPhrase[step.Phrase.Id];
        uint previous = *State<uint>(step);
        for (uint word = previous & 0xFFFF; word < previous >> 16; word++)
        {
            int top = left[word];
            for (int block = 0; top >= 0 && block < blocks; block++)
            {
                if ((subtrees[(top * blocks) + block] & ~step.After[block]) != 0)
                {
                    return top;
                }
            }
        }
        return -1;
    }

    private short[] SubtreesLeft(int ancestor)
    {
        short[] left = new short[tree.Count];
        for (int word = ancestor; word >= 0; word = tree.Heads[word])
        {
            left[word] = -1;
        }
        foreach (int word in tree.TopDown)
        {
            int head = tree.Heads[word];
            left[word] = left[word] < 0 ? left[word] : head < 0 || left[head] < 0 ? (short)word : left[head];
        }
        return left;
    }
}
