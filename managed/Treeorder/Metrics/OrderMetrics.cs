using Treeorder.Corpus;
using Treeorder.Syntax;

namespace Treeorder.Metrics;

/// <summary>Measures of word orders. An order lists the source positions, from 0, in their new sequence.</summary>
internal static class OrderMetrics
{
    public static int[] Identity(int words) => [.. Enumerable.Range(0, words)];

    /// <summary>The links of the reordered sentence, sorted.</summary>
    public static Link[] Permute(Link[] links, ReadOnlySpan<int> order)
    {
        int[] ranks = WordOrder.Ranks(order);
        return Sorted(Array.ConvertAll(links, link => link with { Source = ranks[link.Source] }));
    }

    /// <summary>The number of pairs of links that cross. Links that share a word do not cross.</summary>
    public static long Crossings(ReadOnlySpan<Link> links) =>
        Inversions(Array.ConvertAll(Sorted([.. links]), link => link.Target));

    public static long Crossings(Link[] links, ReadOnlySpan<int> order) => Crossings(Permute(links, order));

    /// <summary>The target's order: a word stands at its leftmost link, and an unlinked one goes with the next linked word.</summary>
    public static int[] Reference(int words, ReadOnlySpan<Link> links)
    {
        int[] places = Pharaoh.FirstTargets(words, links);
        int following = int.MaxValue;
        for (int word = words - 1; word >= 0; word--)
        {
            if (places[word] < 0)
            {
                places[word] = following;
            }
            following = places[word];
        }
        return [.. Identity(words).OrderBy(word => places[word])];
    }

    /// <summary>Kendall's tau, from -1 for the reverse of the reference to 1 for the reference itself.</summary>
    public static double KendallTau(int[] order, int[] reference)
    {
        if (order.Length < 2)
        {
            return 1;
        }
        double pairs = order.Length * (order.Length - 1.0) / 2;
        return 1 - (2 * Inversions(Relative(order, reference)) / pairs);
    }

    /// <summary>
    /// The fuzzy reordering score (Talbot and others, 2011): the share of neighbours in the order that
    /// follow each other in the reference too.
    /// </summary>
    public static double Fuzzy(int[] order, int[] reference)
    {
        if (order.Length < 2)
        {
            return 1;
        }
        int[] places = Relative(order, reference);
        int kept = places.Zip(places.Skip(1)).Count(pair => pair.Second == pair.First + 1);
        return kept / (order.Length - 1.0);
    }

    private static int[] Relative(int[] order, int[] reference)
    {
        int[] ranks = WordOrder.Ranks(reference);
        return Array.ConvertAll(order, word => ranks[word]);
    }

    private static Link[] Sorted(Link[] links)
    {
        Array.Sort(links, Link.Compare);
        return links;
    }

    // A Fenwick tree counts the earlier values that are no greater.
    private static long Inversions(int[] values)
    {
        int[] counts = new int[values.Length == 0 ? 0 : values.Max() + 2];
        long inversions = 0;
        for (int i = 0; i < values.Length; i++)
        {
            inversions += i;
            for (int at = values[i] + 1; at > 0; at -= at & -at)
            {
                inversions -= counts[at];
            }
            for (int at = values[i] + 1; at < counts.Length; at += at & -at)
            {
                counts[at]++;
            }
        }
        return inversions;
    }
}
