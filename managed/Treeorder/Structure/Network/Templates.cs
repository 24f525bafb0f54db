using Treeorder.Files;
using Treeorder.Syntax;

namespace Treeorder.Structure.Network;

/// <summary>The features of words and pairs, as keys. Node 0 is the start of the sentence and the head of its roots; word w is node w + 1.</summary>
internal sealed class Templates
{
    public const int MostPerWord = 24,
        PerPair = 10;

    private const int MostChildren = 5,
        MostPathLabels = 3;

    private readonly DependencyTree tree;
    private readonly ulong[] forms,
        tags,
        labels;
    private readonly int[] heads,
        depths,
        leftmost,
        rightmost;

    public Templates(DependencyTree tree)
    {
        this.tree = tree;
        Nodes = tree.Count + 1;
        (forms, tags, labels) = (Hashes(tree.Words), Hashes(tree.Tags), Hashes(tree.Labels));
        (heads, depths, leftmost, rightmost) = (new int[Nodes], new int[Nodes], new int[Nodes], new int[Nodes]);
        for (int node = 1; node < Nodes; node++)
        {
            (heads[node], depths[node], leftmost[node], rightmost[node]) = (
                tree.Heads[node - 1] + 1,
                tree.Depths[node - 1] + 1,
                node,
                node
            );
        }
        for (int i = tree.Count - 1; i >= 0; i--)
        {
            int node = tree.TopDown[i] + 1,
                head = heads[node];
            (leftmost[head], rightmost[head]) = (
                Math.Min(leftmost[head], leftmost[node]),
                Math.Max(rightmost[head], rightmost[node])
            );
        }
    }

    public int Nodes { get; }

    /// <summary>Returns how many keys it wrote.</summary>
    public int OfWord(int node, Span<ulong> keys)
    {
        int head = heads[node],
            before = Math.Max(0, node - 1),
            after = node + 1;
        ulong link = Key(0, labels[node], head < node ? 1UL : 0);
        string form = node == 0 ? "" : tree.Words[node - 1];
        keys[0] = Key(1, forms[node]);
        keys[1] = Key(2, tags[node]);
        keys[2] = link;
        keys[3] = Key(3, Hashing.Of(form.AsSpan(Math.Max(0, form.Length - 3))));
        keys[4] = Key(4, forms[before]);
        keys[5] = Key(5, forms[after]);
        keys[6] = Key(6, tags[before], tags[node]);
        keys[7] = Key(7, tags[node], tags[after]);
        keys[8] = Key(8, forms[head]);
        keys[9] = Key(9, link, tags[head], tags[node]);
        keys[10] = Key(10, link, labels[head]);
        keys[11] = Key(11, forms[leftmost[node]], labels[node]);
        keys[12] = Key(12, Bucket(node), Bucket(Nodes - node));
        keys[13] = Key(13, Bucket(node - leftmost[node]), Bucket(rightmost[node] - node));
        int count = 14;
        ReadOnlySpan<int> children = tree.Children(node - 1);
        foreach (int child in children[..Math.Min(children.Length, MostChildren)])
        {
            keys[count++] = Key(14, labels[child + 1], child < node ? 1UL : 0);
            keys[count++] = Key(15, forms[child + 1], child < node ? 1UL : 0);
        }
        return count;
    }

    /// <summary>Writes the pair's keys, and the node in each role. A word that is the ancestor is its own branch.</summary>
    public void OfPair(int left, int right, Span<ulong> keys, Span<int> roles)
    {
        int top = left,
            other = right,
            leftBranch = left,
            rightBranch = right,
            ups = 0,
            downs = 0;
        ulong upPath = 0,
            downPath = 0;
        while (top != other)
        {
            if (depths[top] >= depths[other])
            {
                upPath = ups++ < MostPathLabels ? Hashing.Mix(upPath, labels[top]) : upPath;
                (leftBranch, top) = (top, heads[top]);
            }
            else
            {
                downPath = downs++ < MostPathLabels ? Hashing.Mix(downPath, labels[other]) : downPath;
                (rightBranch, other) = (other, heads[other]);
            }
        }
        (roles[0], roles[1], roles[2], roles[3], roles[4]) = (left, right, top, leftBranch, rightBranch);
        ulong sides = (ulong)((3 * Math.Sign(leftBranch - top)) + Math.Sign(rightBranch - top) + 4);
        ulong branches = Key(sides, ups == 0 ? 0 : labels[leftBranch], downs == 0 ? 0 : labels[rightBranch]);
        ulong adjacent = right == left + 1 ? 1UL : 0;
        ulong borders =
            (left == leftmost[leftBranch] ? 1UL : 0)
            | (left == rightmost[leftBranch] ? 2UL : 0)
            | (right == leftmost[rightBranch] ? 4UL : 0)
            | (right == rightmost[rightBranch] ? 8UL : 0);
        keys[0] = Key(20, Bucket(right - left), borders);
        keys[1] = Key(21, Bucket(ups), Bucket(downs), sides);
        keys[2] = Key(22, upPath, downPath, sides);
        keys[3] = Key(23, tags[left], tags[right], adjacent);
        keys[4] = Key(24, branches, tags[top]);
        keys[5] = Key(25, branches, forms[top]);
        keys[6] = Key(26, forms[left], tags[right], adjacent);
        keys[7] = Key(27, tags[left], forms[right], adjacent);
        keys[8] = Key(28, forms[left], forms[right], adjacent);
        keys[9] = Key(
            29,
            branches,
            forms[leftmost[rightBranch]],
            Bucket(Math.Abs(leftmost[rightBranch] - rightmost[leftBranch]) > 1 ? 1 : 0)
        );
    }

    // The start and the end of the sentence have hashes too.
    private static ulong[] Hashes(string[] texts)
    {
        ulong[] hashes = new ulong[texts.Length + 2];
        for (int i = 0; i < texts.Length; i++)
        {
            hashes[i + 1] = Hashing.Of(texts[i]);
        }
        (hashes[0], hashes[^1]) = (1, 2);
        return hashes;
    }

    /// <summary>Exact up to 5, then by powers of two.</summary>
    private static ulong Bucket(int size) => (ulong)(size <= 5 ? size : 4 + int.Log2(size));

    private static ulong Key(ulong template, ulong a, ulong b = 0, ulong c = 0) =>
        Hashing.Mix(Hashing.Mix(Hashing.Mix(template + 1, a), b), c);
}
