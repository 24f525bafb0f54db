using Treeorder.Syntax;

namespace Treeorder.Preordering;

/// <summary>
/// Constituents from dependencies: a head and its dependants' constituents are siblings under the head's tag.
/// A constituent must be contiguous, so a word cut off from its head joins the nearest ancestor that it reaches.
/// </summary>
internal static class ShallowTree
{
    public const string HeadRole = "HEAD";

    public static Bracket Of(DependencyTree tree)
    {
        (int Start, int End)[] spans = Spans(tree);
        var dependants = new List<Bracket>?[tree.Count + 1];
        for (int i = tree.Count - 1; i >= 0; i--)
        {
            int word = tree.TopDown[i];
            int head = tree.Heads[word];
            var node = new Bracket(tree.Tags[word], word, word + 1, []) { Head = word, Role = tree.Labels[word] };
            if (dependants[word + 1] is { } children)
            {
                children.Add(node with { Role = HeadRole });
                node = node with { Start = spans[word].Start, End = spans[word].End, Children = InOrder(children) };
            }
            while (head >= 0 && (word < spans[head].Start || word >= spans[head].End))
            {
                head = tree.Heads[head];
            }
            dependants[head + 1] ??= [];
            dependants[head + 1]!.Add(node);
        }
        return dependants[0] is [{ } only] ? only : new Bracket("", 0, tree.Count, InOrder(dependants[0] ?? []));
    }

    private static Bracket[] InOrder(List<Bracket> children)
    {
        children.Sort((a, b) => a.Start - b.Start);
        return [.. children];
    }

    // The unbroken run of each word's descendants around it. A subtree's words have consecutive preorder numbers.
    private static (int Start, int End)[] Spans(DependencyTree tree)
    {
        int[] sizes = new int[tree.Count + 1];
        int[] first = new int[tree.Count + 1];
        int[] free = new int[tree.Count + 1];
        for (int i = tree.Count - 1; i >= 0; i--)
        {
            int word = tree.TopDown[i];
            sizes[word + 1]++;
            sizes[tree.Heads[word] + 1] += sizes[word + 1];
        }
        foreach (int word in tree.TopDown)
        {
            first[word + 1] = free[tree.Heads[word] + 1];
            free[word + 1] = first[word + 1] + 1;
            free[tree.Heads[word] + 1] += sizes[word + 1];
        }
        bool Below(int word, int head) =>
            (uint)word < tree.Count && (uint)(first[word + 1] - first[head + 1]) < sizes[head + 1];
        var spans = new (int Start, int End)[tree.Count];
        for (int word = 0; word < tree.Count; word++)
        {
            int start = word;
            int end = word + 1;
            while (Below(start - 1, word))
            {
                start--;
            }
            while (Below(end, word))
            {
                end++;
            }
            spans[word] = (start, end);
        }
        return spans;
    }
}
