using Treeorder.Corpus;
using Treeorder.Features;
using Treeorder.Structure;
using Treeorder.Syntax;

namespace Treeorder.Tests.Features;

/// <summary>Each feature counted from its definition, over a finished translation.</summary>
internal static class Naive
{
    public static IEnumerable<(int Left, int Right)> RelatedPairs(DependencyTree tree) =>
        from left in Enumerable.Range(0, tree.Count)
        from right in Enumerable.Range(left + 1, tree.Count - left - 1)
        where tree.Heads[left] == right || tree.Heads[right] == left || tree.Heads[left] == tree.Heads[right]
        select (left, right);

    public static string[] SwapNames(DependencyTree tree, int left, int right, bool swapped)
    {
        (string kind, int a, int b, string side) =
            tree.Heads[right] == left ? ("hc", left, right, "left_")
            : tree.Heads[left] == right ? ("hc", right, left, "right_")
            : ("sib", left, right, "");
        string[] forms =
        [
            $"LL_{tree.Labels[a]}_{tree.Labels[b]}",
            $"TT_{tree.Tags[a]}_{tree.Tags[b]}",
            $"LT_{tree.Labels[a]}_{tree.Tags[b]}",
            $"TL_{tree.Tags[a]}_{tree.Labels[b]}",
        ];
        return Array.ConvertAll(forms, form => $"DS_{kind}_{form}_{side}{(swapped ? "sw" : "io")}");
    }

    public static IEnumerable<string> Swaps(DependencyTree tree, DerivationStep[] steps) =>
        RelatedPairs(tree)
            .SelectMany(pair =>
            {
                int left = StepOf(steps, pair.Left),
                    right = StepOf(steps, pair.Right);
                int leftTarget = Target(steps[left], pair.Left),
                    rightTarget = Target(steps[right], pair.Right);
                return SwapNames(
                    tree,
                    pair.Left,
                    pair.Right,
                    left == right ? rightTarget >= 0 && leftTarget > rightTarget : right < left
                );
            });

    public static double FutureCost(DependencyTree tree, HashSet<int> covered, Dictionary<string, float> weights)
    {
        HashSet<int> started = [.. covered.SelectMany(word => Ancestors(tree, word))];
        return RelatedPairs(tree)
            .Where(pair => !covered.Contains(pair.Left) && !covered.Contains(pair.Right))
            .Sum(pair =>
            {
                float kept = SwapNames(tree, pair.Left, pair.Right, false).Sum(name => weights[name]),
                    swapped = SwapNames(tree, pair.Left, pair.Right, true).Sum(name => weights[name]);
                return (started.Contains(pair.Left), started.Contains(pair.Right)) switch
                {
                    (true, false) => kept,
                    (false, true) => swapped,
                    (true, true) when tree.Heads[pair.Left] == pair.Right => kept,
                    (true, true) when tree.Heads[pair.Right] == pair.Left => swapped,
                    _ => Math.Max(kept, swapped),
                };
            });
    }

    public static int Interruptions(DependencyTree tree, DerivationStep[] steps)
    {
        ILookup<int, int> subtrees = Enumerable
            .Range(0, tree.Count)
            .SelectMany(word => Ancestors(tree, word).Select(top => (top, word)))
            .ToLookup(item => item.top, item => item.word);
        return Enumerable
            .Range(1, steps.Length - 1)
            .Count(step =>
                subtrees.Any(subtree =>
                    subtree.Intersect(Words(steps[step - 1])).Any()
                    && Words(steps[step]).Except(subtree).Any()
                    && subtree.Any(word => StepOf(steps, word) > step)
                )
            );
    }

    public static IEnumerable<string> Paths(DependencyTree tree, DerivationStep[] steps) =>
        steps.Zip(steps.Skip(1), (previous, step) =>
        {
            int[] left = Ancestors(tree, Math.Min(previous.End, step.Start)),
                right = Ancestors(tree, Math.Max(previous.End, step.Start));
            IEnumerable<string> labels = left.Except(right)
                .Select(word => tree.Labels[word])
                .Concat(right.Except(left).Reverse().Select(word => tree.Labels[word] + "R"));
            return $"Path_{string.Join('_', labels)}_{(step.Start < previous.End ? "swapped" : "in_order")}";
        });

    public static IEnumerable<string> Orientations(DependencyTree tree, DerivationStep[] steps)
    {
        var stack = new Stack<(int Start, int End)>();
        foreach ((int start, int end, _) in steps)
        {
            (int Start, int End) previous = stack.Count > 0 ? stack.Peek() : (-1, -1);
            string orientation =
                start == previous.End + 1 ? "M"
                : end + 1 == previous.Start ? "S"
                : "D";
            (string Place, int First, int Last, bool Exists)[] spans =
            [
                ("s", start, end, true),
                ("p", previous.Start, previous.End, stack.Count > 0),
                ("g", Math.Min(end, previous.End) + 1, Math.Max(start, previous.Start) - 1, orientation == "D"),
            ];
            foreach ((string place, int first, int last, _) in spans.Where(span => span.Exists))
            {
                yield return $"SHR_{place}first_T_{tree.Tags[first]}_{orientation}";
                yield return $"SHR_{place}last_T_{tree.Tags[last]}_{orientation}";
            }
            (int Start, int End) block = (start, end);
            while (stack.TryPeek(out previous) && (previous.End + 1 == block.Start || block.End + 1 == previous.Start))
            {
                block = (Math.Min(block.Start, previous.Start), Math.Max(block.End, stack.Pop().End));
            }
            stack.Push(block);
        }
    }

    public static int[] Permutation(DependencyTree tree, DerivationStep[] steps) =>
        [
            .. steps.SelectMany(step =>
                ReorderingPath.OfSpan(tree, step.Start, Pharaoh.FirstTargets(step.End - step.Start + 1, step.Links))
            ),
        ];

    public static IEnumerable<int> Words(DerivationStep step) =>
        Enumerable.Range(step.Start, step.End - step.Start + 1);

    private static int StepOf(DerivationStep[] steps, int word) =>
        Array.FindIndex(steps, step => step.Start <= word && word <= step.End);

    private static int Target(DerivationStep step, int word) =>
        step.Links.Where(link => link.Source == word - step.Start).Select(link => link.Target).DefaultIfEmpty(-1).Min();

    /// <summary>The word itself, then its heads.</summary>
    private static int[] Ancestors(DependencyTree tree, int word) =>
        word < 0 ? [] : [word, .. Ancestors(tree, tree.Heads[word])];
}
