using System.Numerics.Tensors;
using Treeorder.Files;

namespace Treeorder.Structure;

/// <summary>Beam search for the order of a sentence's words, over pair scores and edge scores that are at most 0.</summary>
internal static class OrderSearch
{
    /// <summary>The path with the best edge score: exact up to 10 words, and a wide beam beyond.</summary>
    public static int[] BestPath(EdgeMatrix edges) =>
        Best(new float[edges.Words * edges.Words], edges.BelowBest(), 1, edges.Words <= 10 ? 1260 : 256, 1)[0].Order;

    /// <param name="first">At [a * words + b], the score of placing a anywhere before b.</param>
    /// <param name="edges">The score of placing one word straight after another.</param>
    /// <param name="edgeWeight">Its weight.</param>
    /// <param name="beam">Partial orders kept at each length.</param>
    /// <param name="count">Orders wanted. They come best first, with minus their score as the cost.</param>
    public static (int[] Order, float Cost)[] Best(
        float[] first,
        EdgeMatrix edges,
        float edgeWeight,
        int beam,
        int count
    )
    {
        int words = edges.Words;
        beam = Math.Max(beam, count);
        // A partial order keeps what each word would score now, which is minus infinity once it is placed.
        float[] second = new float[words * words],
            due = new float[beam * words],
            nextDue = new float[beam * words];
        for (int word = 0; word < words; word++)
        {
            due[word] = TensorPrimitives.Sum(first.AsSpan(word * words, words));
            for (int other = 0; other < words; other++)
            {
                second[(other * words) + word] = other == word ? float.PositiveInfinity : first[(word * words) + other];
            }
        }
        var levels = new Partial[(words + 1) * beam];
        levels[0] = new Partial(0, 0, -1, 0);
        int size = 1;
        for (int length = 0; length < words; length++)
        {
            Span<Partial> level = levels.AsSpan(length * beam, size),
                next = levels.AsSpan((length + 1) * beam, beam);
            size = 0;
            for (int parent = 0; parent < level.Length; parent++)
            {
                Partial from = level[parent];
                for (int word = 0; word < words; word++)
                {
                    float score = from.Score + due[(parent * words) + word] + (edgeWeight * edges[from.Last, word]);
                    if (score > (size == beam ? next[^1].Score : float.NegativeInfinity))
                    {
                        size = Insert(
                            next,
                            size,
                            new Partial(score, parent, word, from.Placed ^ Hashing.Mix(1, (ulong)word)),
                            recombine: count == 1
                        );
                    }
                }
            }
            for (int i = 0; i < size; i++)
            {
                TensorPrimitives.Subtract(
                    due.AsSpan(next[i].Parent * words, words),
                    second.AsSpan(next[i].Last * words, words),
                    nextDue.AsSpan(i * words, words)
                );
            }
            (due, nextDue) = (nextDue, due);
        }
        var result = new (int[] Order, float Cost)[Math.Min(size, count)];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = (new int[words], -levels[(words * beam) + i].Score);
            for (int length = words, at = i; length > 0; at = levels[(length-- * beam) + at].Parent)
            {
                result[i].Order[length - 1] = levels[(length * beam) + at].Last;
            }
        }
        return result;
    }

    /// <summary>Keeps the level sorted, and returns its new size. Of two with the same future, the worse goes.</summary>
    private static int Insert(Span<Partial> level, int size, Partial added, bool recombine)
    {
        int at = recombine ? 0 : size;
        while (at < size && (level[at].Placed != added.Placed || level[at].Last != added.Last))
        {
            at++;
        }
        if (at < size && level[at].Score >= added.Score)
        {
            return size;
        }
        size = Math.Min(Math.Max(size, at + 1), level.Length);
        for (at = Math.Min(at, size - 1); at > 0 && level[at - 1].Score < added.Score; at--)
        {
            level[at] = level[at - 1];
        }
        level[at] = added;
        return size;
    }

    /// <summary>Placed is a hash of the set of words placed.</summary>
    private readonly record struct Partial(float Score, int Parent, int Last, ulong Placed);
}
