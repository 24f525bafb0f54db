using System.Runtime.InteropServices;
using Treeorder.Files;
using Treeorder.Syntax;

namespace Treeorder.Structure.Network;

/// <summary>The features that are frequent enough to have a vector, each with its row.</summary>
internal sealed class Vocabulary(ulong[] wordKeys, ulong[] pairKeys)
{
    // These bound the memory of counting, and the size of a model.
    private const int MostPairsCounted = 8_000_000,
        MostRows = 200_000;
    private const int LeastWordCount = 3,
        LeastPairCount = 12;

    public Dictionary<ulong, int> WordRows { get; } = Rows(wordKeys);
    public Dictionary<ulong, int> PairRows { get; } = Rows(pairKeys);

    public static Vocabulary Of(IEnumerable<DependencyTree> corpus)
    {
        DependencyTree[] trees = [.. corpus];
        int stride = 1 + (int)(trees.Sum(tree => (long)tree.Count * tree.Count / 2) / MostPairsCounted);
        Dictionary<ulong, int> words = [],
            pairs = [];
        Span<ulong> keys = stackalloc ulong[Templates.MostPerWord];
        Span<int> roles = stackalloc int[Shape.Roles];
        for (int i = 0; i < trees.Length; i += stride)
        {
            var templates = new Templates(trees[i]);
            for (int left = 0; left < templates.Nodes; left++)
            {
                Count(words, keys[..templates.OfWord(left, keys)]);
                for (int right = left + 1; right < templates.Nodes; right++)
                {
                    templates.OfPair(left, right, keys, roles);
                    Count(pairs, keys[..Templates.PerPair]);
                }
            }
        }
        return new Vocabulary(Frequent(words, LeastWordCount), Frequent(pairs, LeastPairCount));
    }

    public static Vocabulary Read(BinaryReader reader) => new(reader.ReadArray<ulong>(), reader.ReadArray<ulong>());

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<ulong>(wordKeys);
        writer.WriteArray<ulong>(pairKeys);
    }

    private static void Count(Dictionary<ulong, int> counts, ReadOnlySpan<ulong> keys)
    {
        foreach (ulong key in keys)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(counts, key, out _)++;
        }
    }

    // Frequent rows lie together, which suits the cache.
    private static ulong[] Frequent(Dictionary<ulong, int> counts, int least) =>
        [
            .. counts
                .Where(entry => entry.Value >= least)
                .OrderByDescending(entry => entry.Value)
                .Take(MostRows)
                .Select(entry => entry.Key),
        ];

    private static Dictionary<ulong, int> Rows(ulong[] keys)
    {
        var rows = new Dictionary<ulong, int>(keys.Length);
        foreach (ulong key in keys)
        {
            rows.TryAdd(key, rows.Count);
        }
        return rows;
    }
}
