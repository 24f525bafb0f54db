using Treeorder.Moses;

namespace Treeorder.Preordering;

/// <summary>Shrinks a lattice by joining the nodes of paths that begin or end alike. Every order keeps its best probability.</summary>
internal static class LatticeSharing
{
    public static Lattice Share(Lattice lattice)
    {
        LatticeBuilder builder = new();
        foreach ((int node, LatticeEdge[] edges) in lattice.Nodes.Index())
        {
            builder[node].AddRange(edges);
            builder.AddNode();
        }
        ShareBeginnings(builder);
        ShareEndings(builder);
        return builder.Build();
    }

    // Of the edges that read one word from one node, those whose ends nothing else reaches become one.
    private static void ShareBeginnings(LatticeBuilder nodes)
    {
        int[] arrivals = new int[nodes.Count];
        for (int node = 0; node < nodes.Count; node++)
        {
            nodes[node].ForEach(edge => arrivals[edge.To]++);
        }
        for (int node = 0; node < nodes.Count; node++)
        {
            List<LatticeEdge> kept = [];
            foreach (LatticeEdge edge in nodes[node].OrderByDescending(edge => edge.Probability))
            {
                int twin = kept.FindIndex(other =>
                    other.Word == edge.Word
                    && (other.To == edge.To || (arrivals[other.To] == 1 && arrivals[edge.To] == 1))
                );
                if (twin < 0)
                {
                    kept.Add(edge);
                    continue;
                }
                arrivals[edge.To]--;
                if (kept[twin].To != edge.To)
                {
                    double share = edge.Probability / kept[twin].Probability;
                    nodes[kept[twin].To]
                        .AddRange(nodes[edge.To].Select(next => next with { Probability = next.Probability * share }));
                    nodes[edge.To].Clear();
                }
            }
            nodes[node].Clear();
            nodes[node].AddRange(kept);
        }
    }

    // Nodes with the same edges become one. Later nodes are settled first, so whole chains join.
    private static void ShareEndings(LatticeBuilder nodes)
    {
        int[] standIn = [.. Enumerable.Range(0, nodes.Count)];
        Dictionary<LatticeEdge, List<int>> byFirstEdge = [];
        for (int node = nodes.Count - 2; node >= 0; node--)
        {
            LatticeEdge[] edges =
            [
                .. nodes[node]
                    .Select(edge => edge with { To = standIn[edge.To] })
                    .DistinctBy(edge => (edge.Word, edge.To)),
            ];
            nodes[node].Clear();
            if (edges.Length == 0)
            {
                continue;
            }
            if (!byFirstEdge.TryGetValue(edges[0], out List<int>? alike))
            {
                alike = [];
                byFirstEdge[edges[0]] = alike;
            }
            int twin = alike.FindIndex(other => nodes[other].SequenceEqual(edges));
            if (twin >= 0)
            {
                standIn[node] = alike[twin];
            }
            else
            {
                nodes[node].AddRange(edges);
                alike.Add(node);
            }
        }
    }
}
