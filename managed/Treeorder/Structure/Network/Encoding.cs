using System.Runtime.InteropServices;
using Treeorder.Syntax;

namespace Treeorder.Structure.Network;

/// <summary>A sentence as the network's input. Its items are the nodes, then the pairs of nodes by left and then right.</summary>
internal sealed class Encoding
{
    private readonly List<int> rows = [],
        starts = [],
        roles = [];

    public int Nodes { get; private set; }
    public int Pairs => Nodes * (Nodes - 1) / 2;

    public ReadOnlySpan<int> WordRows(int node) => CollectionsMarshal.AsSpan(rows)[starts[node]..starts[node + 1]];

    public ReadOnlySpan<int> PairRows(int pair) => WordRows(Nodes + pair);

    public ReadOnlySpan<int> Roles(int pair) => CollectionsMarshal.AsSpan(roles).Slice(pair * Shape.Roles, Shape.Roles);

    /// <summary>With a dropout, each feature is left out at its rate.</summary>
    public void Fill(DependencyTree tree, Vocabulary vocabulary, Dropout? dropout = null)
    {
        var templates = new Templates(tree);
        Nodes = templates.Nodes;
        rows.Clear();
        starts.Clear();
        starts.Add(0);
        CollectionsMarshal.SetCount(roles, Pairs * Shape.Roles);
        Span<ulong> keys = stackalloc ulong[Templates.MostPerWord];
        for (int node = 0; node < Nodes; node++)
        {
            Add(keys[..templates.OfWord(node, keys)], vocabulary.WordRows, dropout);
        }
        for (int left = 0, pair = 0; left < Nodes; left++)
        {
            for (int right = left + 1; right < Nodes; right++, pair++)
            {
                templates.OfPair(left, right, keys, CollectionsMarshal.AsSpan(roles)[(pair * Shape.Roles)..]);
                Add(keys[..Templates.PerPair], vocabulary.PairRows, dropout);
            }
        }
    }

    private void Add(ReadOnlySpan<ulong> keys, Dictionary<ulong, int> known, Dropout? dropout)
    {
        foreach (ulong key in keys)
        {
            if (dropout?.Drops(key) != true && known.TryGetValue(key, out int row))
            {
                rows.Add(row);
            }
        }
        starts.Add(rows.Count);
    }
}

/// <summary>Drops a feature throughout a sentence, or its pairs would still find it in each other.</summary>
internal sealed class Dropout(float rate)
{
    private readonly ulong threshold = (ulong)(rate * (double)ulong.MaxValue);

    public ulong Salt { get; set; }

    public bool Drops(ulong key) => (key ^ Salt) * 0x9E3779B97F4A7C15 < threshold;
}
