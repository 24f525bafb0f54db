using System.Runtime.InteropServices;
using Treeorder.Lexical;

namespace Treeorder.Metrics;

/// <summary>One sentence's references, indexed to score many hypotheses. Threads may share it.</summary>
internal sealed class SentenceReferences
{
    private const int StackNgrams = 1024;

    // An n-gram's number is found from its prefix's number and its last word. Words are their own unigrams.
    private readonly NameTable words = new();
    private readonly Dictionary<long, int> ngrams = [];
    private readonly int[] mostInOneReference;

    public SentenceReferences(string[][] references)
    {
        Tokens = references;
        int[][] numbered = [.. references.Select(reference => reference.Select(word => words.Intern(word)).ToArray())];
        List<int>[] found = [.. numbered.Select(InternNgrams)];
        mostInOneReference = new int[words.Count + ngrams.Count];
        foreach ((int ngram, int count) in found.SelectMany(reference => reference.CountBy(id => id)))
        {
            mostInOneReference[ngram] = Math.Max(mostInOneReference[ngram], count);
        }
    }

    public string[][] Tokens { get; }

    public BleuStats Score(ReadOnlySpan<char> hypothesis)
    {
        Span<int> unused =
            mostInOneReference.Length <= StackNgrams
                ? stackalloc int[mostInOneReference.Length]
                : new int[mostInOneReference.Length];
        mostInOneReference.CopyTo(unused);
        Span<int> ending = [-1, -1, -1, -1];
        BleuStats stats = default;
        int length = 0;
        foreach (Range range in hypothesis.SplitAny(" \t"))
        {
            if (hypothesis[range].IsEmpty)
            {
                continue;
            }
            length++;
            int word = words.Find(hypothesis[range]);
            for (int order = BleuStats.Orders - 1; order >= 0; order--)
            {
                int ngram =
                    order == 0 || word < 0 ? word
                    : ending[order - 1] >= 0 && ngrams.TryGetValue(Key(ending[order - 1], word), out int longer)
                        ? longer
                    : -1;
                ending[order] = ngram;
                stats[2 * order] += ngram >= 0 && unused[ngram]-- > 0 ? 1 : 0;
            }
        }
        for (int order = 0; order < BleuStats.Orders; order++)
        {
            stats[(2 * order) + 1] = Math.Max(0, length - order);
        }
        stats[BleuStats.Size - 1] = ClosestLength(length);
        return stats;
    }

    private long Key(int prefix, int word) => ((long)prefix * words.Count) + word;

    private int ClosestLength(int length)
    {
        int best = Tokens[0].Length;
        foreach (string[] reference in Tokens)
        {
            int closer = Math.Abs(best - length) - Math.Abs(reference.Length - length);
            best = closer > 0 || (closer == 0 && reference.Length < best) ? reference.Length : best;
        }
        return best;
    }

    private List<int> InternNgrams(int[] reference)
    {
        List<int> found = [.. reference];
        for (int start = 0; start < reference.Length; start++)
        {
            for (
                int end = start + 1, ngram = reference[start];
                end < Math.Min(reference.Length, start + BleuStats.Orders);
                end++
            )
            {
                ref int slot = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    ngrams,
                    Key(ngram, reference[end]),
                    out bool known
                );
                found.Add(ngram = known ? slot : slot = words.Count + ngrams.Count - 1);
            }
        }
        return found;
    }
}
