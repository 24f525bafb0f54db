using Treeorder.Corpus;
using Treeorder.Features.Contract;

namespace Treeorder.Features;

/// <summary>The distinct phrases of a sentence: options with the same span and order share one.</summary>
internal sealed class PhraseRegister(int words)
{
    private const char Unlinked = char.MaxValue;

    // A key is the start, then each word's rank.
    private readonly Dictionary<string, Phrase> byKey = [];

    public List<Phrase> All { get; } = [];

    public Phrase Add(int start, int end, ReadOnlySpan<Link> links)
    {
        if (start < 0 || end < start || end >= words)
        {
            throw new ArgumentException($"the span {start}-{end} does not lie in the {words}-word sentence");
        }
        Span<char> key = stackalloc char[end - start + 2];
        key[0] = (char)start;
        Rank(links, key[1..]);
        if (!byKey.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out Phrase? phrase))
        {
            phrase = new Phrase(
                All.Count,
                start,
                Array.ConvertAll(key[1..].ToArray(), rank => rank == Unlinked ? -1 : rank)
            );
            byKey[key.ToString()] = phrase;
            All.Add(phrase);
        }
        return phrase;
    }

    private static void Rank(ReadOnlySpan<Link> links, Span<char> ranks)
    {
        Span<int> first = stackalloc int[ranks.Length];
        first.Fill(-1);
        foreach ((int source, int target) in links)
        {
            if ((uint)source >= first.Length || target < 0)
            {
                throw new ArgumentException($"the link {source}-{target} lies outside its {first.Length}-word phrase");
            }
            first[source] = (int)Math.Min((uint)first[source], (uint)target);
        }
        bool monotone = true;
        for (int word = 0, latest = 0; word < first.Length; latest = Math.Max(latest, first[word++]))
        {
            monotone &= first[word] < 0 || first[word] >= latest;
        }
        // Where nothing is swapped it does not matter which words are linked, so all such options share a phrase.
        for (int word = 0; word < first.Length; word++)
        {
            int earlier = 0;
            for (int other = 0; !monotone && other < first.Length; other++)
            {
                earlier += first[other] >= 0 && (first[other], other).CompareTo((first[word], word)) < 0 ? 1 : 0;
            }
            ranks[word] =
                monotone ? (char)word
                : first[word] < 0 ? Unlinked
                : (char)earlier;
        }
    }
}
