namespace Treeorder.Syntax;

/// <summary>An order lists a sentence's source positions in their new sequence.</summary>
internal static class WordOrder
{
    /// <summary>The new place of each source position.</summary>
    public static int[] Ranks(ReadOnlySpan<int> order)
    {
        int[] ranks = new int[order.Length];
        for (int place = 0; place < order.Length; place++)
        {
            ranks[order[place]] = place;
        }
        return ranks;
    }
}
