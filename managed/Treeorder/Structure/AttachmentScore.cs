namespace Treeorder.Structure;

/// <summary>How many edges of the true paths a prediction has. A non-monotone edge leads anywhere but to the next word.</summary>
internal sealed class AttachmentScore
{
    private int right;
    private int rightNonMonotone;

    public int Edges { get; private set; }
    public int NonMonotoneEdges { get; private set; }
    public double All => Edges == 0 ? 0 : 100.0 * right / Edges;
    public double NonMonotone => NonMonotoneEdges == 0 ? 0 : 100.0 * rightNonMonotone / NonMonotoneEdges;

    /// <summary>Each word's predecessor on the path, or -1.</summary>
    public static int[] Predecessors(IReadOnlyList<int> path)
    {
        int[] predecessors = new int[path.Count];
        for (int i = 0; i < path.Count; i++)
        {
            predecessors[path[i]] = i == 0 ? -1 : path[i - 1];
        }
        return predecessors;
    }

    public void Add(int[] truePredecessors, int[] predicted)
    {
        foreach ((int word, int truth) in truePredecessors.Index())
        {
            int hit = predicted[word] == truth ? 1 : 0;
            int jump = truth == word - 1 ? 0 : 1;
            Edges++;
            right += hit;
            NonMonotoneEdges += jump;
            rightNonMonotone += hit * jump;
        }
    }
}
