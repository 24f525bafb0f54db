using Treeorder.Corpus;
using Treeorder.Features;
using Treeorder.Files;

namespace Treeorder.Moses;

/// <summary>Rebuilds a derivation from the segmentation and word alignment fields of an n-best line.</summary>
internal static class NBestDerivation
{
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
        return steps.Sum(step => step.Links.Length) == links.Length
            ? new Derivation([.. steps])
            : throw error($"link {links[^1]} lies outside every phrase");
    }

    private static DerivationStep ParseStep(ReadOnlySpan<char> item, Link[] links, Func<string, InputException> error)
    {
        int equals = item.IndexOf('=');
        if (
            equals < 0
            || !TryParseSpan(item[..equals], out int start, out int end)
            || end < start
            || end >= Limits.Words
            || !TryParseSpan(item[(equals + 1)..], out int targetStart, out int targetEnd)
        )
        {
            throw error($"expected a phrase such as 0-1=2, found '{Quote.Short(item)}'");
        }
        int first = 0,
            count = 0;
        foreach (Link link in links)
        {
            first += link.Source < start ? 1 : 0;
            count += link.Source >= start && link.Source <= end ? 1 : 0;
        }
        var inside = new Link[count];
        for (int i = 0; i < count; i++)
        {
            Link link = links[first + i];
            inside[i] =
                link.Target >= targetStart && link.Target <= targetEnd
                    ? new Link(link.Source - start, link.Target - targetStart)
                    : throw error($"link {link} leaves its phrase {item}");
        }
        return new DerivationStep(start, end, inside);
    }

    private static bool TryParseSpan(ReadOnlySpan<char> text, out int start, out int end)
    {
        int dash = text.IndexOf('-');
        return Numbers.TryParseIndex(dash < 0 ? text : text[..dash], out start)
            & Numbers.TryParseIndex(text[(dash + 1)..], out end);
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
}
