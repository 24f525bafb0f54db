namespace Treeorder.Structure;

/// <summary>The best tree over an edge matrix, by Chu-Liu-Edmonds. Unlike a path, it may branch.</summary>
internal static class Arborescence
{
    /// <summary>Each word's predecessor, or -1 for the start of the sentence.</summary>
    public static int[] Best(EdgeMatrix edges)
    {
        // Node 0 is the start. A cycle contracts into one of its members, and an edge remembers its original ends.
        int count = edges.Words + 1;
        var incoming = new Edge[count][];
        for (int to = 1; to < count; to++)
        {
            incoming[to] =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(from => new Edge(from == to ? double.NegativeInfinity : edges[from - 1, to - 1], from, to)),
            ];
        }
        int[] groupOf = [.. Enumerable.Range(0, count)];
        var chosen = new Edge[count];
        var contractions = new Stack<(int Group, int[] GroupsBefore, (int Member, Edge Edge)[] Cycle)>();
        for (int node = 1; node < count; node++)
        {
            while (true)
            {
                chosen[node] = incoming[node].Where(edge => groupOf[edge.From] != node).MaxBy(edge => edge.Score);
                var cycle = new List<int> { node };
                int next = groupOf[chosen[node].From];
                for (; next != 0 && next < node; next = groupOf[chosen[next].From])
                {
                    cycle.Add(next);
                }
                if (next != node)
                {
                    break;
                }
                contractions.Push((node, [.. groupOf], [.. cycle.Select(member => (member, chosen[member]))]));
                incoming[node] =
                [
                    .. Enumerable
                        .Range(0, count)
                        .Select(from =>
                            cycle
                                .Select(member =>
                                    incoming[member][from] with
                                    {
                                        Score = incoming[member][from].Score - chosen[member].Score,
                                    }
                                )
                                .MaxBy(edge => edge.Score)
                        ),
                ];
                HashSet<int> members = [.. cycle];
                groupOf = Array.ConvertAll(groupOf, group => members.Contains(group) ? node : group);
            }
        }
        foreach ((int group, int[] groupsBefore, (int Member, Edge Edge)[] cycle) in contractions)
        {
            Edge entering = chosen[group];
            foreach ((int member, Edge edge) in cycle)
            {
                chosen[member] = member == groupsBefore[entering.To] ? entering : edge;
            }
        }
        return [.. chosen.Skip(1).Select(edge => edge.From - 1)];
    }

    private readonly record struct Edge(double Score, int From, int To);
}
