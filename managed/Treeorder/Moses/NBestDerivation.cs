using Treeorder.Corpus;
using Treeorder.Features;
using Treeorder.Files;

namespace Treeorder.Moses;

/// <summary>Rebuilds a derivation from the segmentation and word alignment fields of an n-best line.</summary>
internal static class NBestDerivation
{
    // Moses prints the last target position of an empty first phrase, which is -1, as an unsigned 64-bit number.
    private const string EmptyFirstTarget = "0-18446744073709551615";

    public static Derivation Parse(
        ReadOnlySpan<char> segmentation,
        ReadOnlySpan<char> alignment,
        int? words,
        Func<string, InputException> error
    )
    {
        if (segmentation.IsEmpty && (words > 0 || !alignment.IsEmpty))
        {
            throw error(
                "the line has no segmentation; decode with -include-segmentation-in-n-best -print-alignment-info-in-n-best"
            );
        }
        Link[] links = Pharaoh.Parse(alignment, error);
        var steps = new List<DerivationStep>();
        foreach (Range range in segmentation.SplitAny(" \t"))
        {
            if (!segmentation[range].IsEmpty)
            {
                steps.Add(ParseStep(segmentation[range], links, error));
            }
        }
        CheckCoverage(steps, words, error);
        if (steps.Sum(step => step.Links.Length) != links.Length)
        {
            throw error($"link {links[^1]} lies outside every phrase");
        }
        return new Derivation([.. steps]);
    }

    private static DerivationStep ParseStep(ReadOnlySpan<char> item, Link[] links, Func<string, InputException> error)
    {
        int equals = item.IndexOf('=');
        if (
            equals < 0
            || ParseSpan(item[..equals]) is not { } source
            || source.Last < source.First
            || source.Last >= Limits.Words
            || ParseSpan(item[(equals + 1)..]) is not { } target
        )
        {
            throw error($"expected a phrase such as 0-1=2, found '{Quote.Short(item)}'");
        }
        // Links are sorted by source word, so those of a phrase stand together.
        int linksBefore = 0;
        int count = 0;
        foreach (Link link in links)
        {
            linksBefore += link.Source < source.First ? 1 : 0;
            count += source.Contains(link.Source) ? 1 : 0;
        }
        var inside = new Link[count];
        for (int i = 0; i < count; i++)
        {
            Link link = links[linksBefore + i];
            if (!target.Contains(link.Target))
            {
                throw error($"link {link} leaves its phrase {item}");
            }
            inside[i] = new Link(link.Source - source.First, link.Target - target.First);
        }
        return new DerivationStep(source.First, source.Last, inside);
    }

    private static WordSpan? ParseSpan(ReadOnlySpan<char> text)
    {
        if (text is EmptyFirstTarget)
        {
            return new WordSpan(0, -1);
        }
        int dash = text.IndexOf('-');
        ReadOnlySpan<char> start = dash < 0 ? text : text[..dash];
        return Numbers.TryParseIndex(start, out int first) && Numbers.TryParseIndex(text[(dash + 1)..], out int last)
            ? new WordSpan(first, last)
            : null;
    }

    private static void CheckCoverage(List<DerivationStep> steps, int? words, Func<string, InputException> error)
    {
        int length = steps.Count == 0 ? 0 : steps.Max(step => step.End) + 1;
        if (words is { } expected && length != expected)
        {
            throw error($"the phrases cover {length} source words, and the sentence has {expected}");
        }
        Span<int> uses = stackalloc int[length];
        foreach (DerivationStep step in steps)
        {
            for (int word = step.Start; word <= step.End; word++)
            {
                uses[word]++;
            }
        }
        if (uses.IndexOfAnyExcept(1) is >= 0 and int wrong)
        {
            throw error($"source word {wrong} is covered {uses[wrong]} times, not once");
        }
    }

    private readonly record struct WordSpan(int First, int Last)
    {
        public bool Contains(int word) => word >= First && word <= Last;
    }
}
