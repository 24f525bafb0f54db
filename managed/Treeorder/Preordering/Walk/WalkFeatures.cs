using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Learning;
using Treeorder.Syntax;

namespace Treeorder.Preordering.Walk;

/// <summary>What the walk's two classifiers see: the state with the current node's neighbourhood, and two children to choose from.</summary>
internal sealed class WalkFeatures
{
    /// <summary>The children that compete at one step. The leftmost open ones do, which bounds the work on flat trees.</summary>
    public const int MostCandidates = 16;

    private const int Nowhere = WalkState.Nowhere;

    private readonly record struct Word(
        ulong Form,
        ulong Lemma,
        ulong Tag,
        ulong Morphology,
        ulong Label,
        ulong Syntax
    );

    private readonly DependencyTree tree;

    // From Nowhere, then Top. A word without a lemma has its form for one.
    private readonly Word[] words;

    public WalkFeatures(CorpusSentence sentence)
    {
        tree = sentence.Tree;
        words = new Word[tree.Count + 2];
        words[1] = new Word(1, 1, 1, 1, 1, 1);
        foreach ((int i, ParsedWord parsed) in sentence.Parse.Words.Index())
        {
            (ulong form, ulong tag, ulong label) = (
                Hashing.Of(tree.Words[i]),
                Hashing.Of(tree.Tags[i]),
                Hashing.Of(tree.Labels[i])
            );
            words[i + 2] = new Word(
                form,
                parsed.Lemma == "_" ? form : Hashing.Of(parsed.Lemma),
                tag,
                Hashing.Of(parsed.Feats),
                label,
                Hashing.Mix(tag, label)
            );
        }
    }

    public DependencyTree Tree => tree;

    /// <summary>The children to which the walk may descend.</summary>
    public static Span<int> Candidates(WalkState state, Span<int> room)
    {
        int count = 0;
        foreach (int child in state.Tree.Children(state.Node))
        {
            if (count < room.Length && state.CanGoDown(child))
            {
                room[count++] = child;
            }
        }
        return room[..count];
    }

    public void DescribeMove(WalkState state, FeatureList features)
    {
        int node = state.Node,
            parent = Parent(node);
        (int leftChild, int rightChild) = NearestOpenChildren(state);
        Word own = At(node);
        ulong progress = Progress(state, node),
            moves = MoveKey(state.Moves.Last) + (4 * MoveKey(state.Moves.BeforeLast));
        ulong situation = Hashing.Mix(progress & 7, MoveKey(state.Moves.Last));
        features.Clear();
        features.AddProducts(
            [situation],
            [
                0,
                own.Form,
                own.Lemma,
                own.Tag,
                own.Morphology,
                own.Label,
                own.Syntax,
                Hashing.Mix(own.Lemma, own.Tag),
                Hashing.Mix(own.Lemma, own.Label),
            ]
        );
        features.Add(progress, moves);
        foreach (int visited in (ReadOnlySpan<int>)[state.Visited.Last, state.Visited.BeforeLast])
        {
            features.AddProducts([moves], [At(visited).Tag, Hashing.Mix(At(visited).Label, Progress(state, visited))]);
        }
        (Word last, Word beforeLast) = (At(state.Emitted.Last), At(state.Emitted.BeforeLast));
        features.AddProducts(
            [situation],
            [last.Syntax, beforeLast.Syntax, Hashing.Mix(last.Form, own.Form), Hashing.Mix(last.Syntax, own.Syntax)]
        );
        features.Add(beforeLast.Tag, last.Tag, own.Tag);
        features.Add(beforeLast.Label, last.Label, own.Label);
        ReadOnlySpan<int> around =
        [
            leftChild,
            rightChild,
            parent,
            Beside(node, -1),
            Beside(node, 1),
            Beside(parent, -1),
            Beside(parent, 1),
            Parent(parent),
        ];
        Span<ulong> syntax = stackalloc ulong[5];
        for (int i = 0; i < around.Length; i++)
        {
            Word word = At(around[i]);
            ulong emitted = Hashing.Mix(situation, around[i] == Nowhere || state.IsEmitted(around[i]) ? 1UL : 0);
            features.AddProducts(
                [emitted],
                [word.Lemma, Hashing.Mix(word.Tag, word.Morphology), Hashing.Mix(word.Syntax, own.Syntax)]
            );
            features.Add(situation, word.Label, Progress(state, around[i]));
            if (i < syntax.Length)
            {
                syntax[i] = Hashing.Mix(emitted, word.Label);
            }
        }
        features.AddPairs(syntax);
    }

    public void DescribeChoice(WalkState state, int left, int right, FeatureList features)
    {
        (Word first, Word second, Word own) = (At(left), At(right), At(state.Node));
        (ulong labels, ulong tags) = (Hashing.Mix(first.Label, second.Label), Hashing.Mix(first.Tag, second.Tag));
        (ulong firstDistance, ulong secondDistance) = (Distance(state.Node, left), Distance(state.Node, right));
        features.Clear();
        features.AddEach(
            0,
            first.Form,
            second.Form,
            first.Morphology,
            second.Morphology,
            (ulong)(Math.Clamp(state.Visits(left) - state.Visits(right), -2, 2) + 2)
        );
        features.AddPairs(first.Lemma, first.Tag, first.Label, second.Lemma, second.Tag, second.Label);
        features.AddProducts(
            [Progress(state, state.Node), Progress(state, left), Progress(state, right), firstDistance, secondDistance],
            [0, labels]
        );
        features.Add(firstDistance, secondDistance);
        foreach (
            int other in (ReadOnlySpan<int>)
                [
                    state.Node,
                    Parent(state.Node),
                    state.Emitted.Last,
                    state.Emitted.BeforeLast,
                    state.Visited.Last,
                    state.Visited.BeforeLast,
                ]
        )
        {
            features.Add(tags, At(other).Tag);
            features.Add(labels, At(other).Label);
        }
        features.AddProducts(
            [first.Syntax, second.Syntax],
            [own.Lemma, Hashing.Mix(own.Tag, At(state.Emitted.Last).Syntax)]
        );
        foreach ((int child, int side) in (ReadOnlySpan<(int, int)>)[(left, -1), (left, 1), (right, -1), (right, 1)])
        {
            Word neighbour = At(Beside(child, side));
            features.AddProducts([neighbour.Lemma, neighbour.Syntax], [At(child).Label, labels]);
        }
    }

    private static ulong MoveKey(Move? move) => move is null ? 3 : (ulong)move;

    private static ulong Distance(int from, int to) => (ulong)(Math.Clamp(to - from, -6, 6) + 6);

    private static (int Left, int Right) NearestOpenChildren(WalkState state)
    {
        (int left, int right) = (Nowhere, Nowhere);
        foreach (int child in state.Tree.Children(state.Node))
        {
            if (state.Left(child) > 0)
            {
                (left, right) = child < state.Node ? (child, right) : (left, right == Nowhere ? child : right);
            }
        }
        return (left, right);
    }

    // Bits for: emitted, words left among the left children, the same on the right, then the visits.
    private static ulong Progress(WalkState state, int node)
    {
        if (node == Nowhere)
        {
            return 0xFF;
        }
        int bits = (state.IsEmitted(node) ? 1 : 0) | (Math.Min(state.Visits(node), 4) << 3);
        foreach (int child in state.Tree.Children(node))
        {
            bits |=
                state.Left(child) == 0 ? 0
                : child < node ? 2
                : 4;
        }
        return (ulong)bits;
    }

    private Word At(int node) => words[node + 2];

    private int Parent(int node) => node < 0 ? Nowhere : tree.Heads[node];

    private int Beside(int node, int side) => node >= 0 && (uint)(node + side) < tree.Count ? node + side : Nowhere;
}
