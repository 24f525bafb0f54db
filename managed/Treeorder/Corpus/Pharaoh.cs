using Treeorder.Files;

namespace Treeorder.Corpus;

/// <summary>Word alignments written as "0-0 2-1".</summary>
internal static class Pharaoh
{
    /// <summary>The links of the line that the reader read last, sorted and without repeats.</summary>
    public static Link[] Parse(ReadOnlySpan<char> line, LineReader reader) => Parse(line, reader.Error);

    public static Link[] Parse(ReadOnlySpan<char> line, Func<string, InputException> error)
    {
        var links = new List<Link>();
        foreach (Range range in line.SplitAny(" \t"))
        {
            ReadOnlySpan<char> item = line[range];
            if (item.IsEmpty)
            {
                continue;
            }
            int dash = item.IndexOf('-');
            if (
                dash < 0
                || !Numbers.TryParseIndex(item[..dash], out int source)
                || !Numbers.TryParseIndex(item[(dash + 1)..], out int target)
            )
            {
                throw error($"expected a link such as 0-1, found '{Quote.Short(item)}'");
            }
            if (source >= Limits.TargetWords || target >= Limits.TargetWords)
            {
                throw error($"link {item} lies past the limit of {Limits.TargetWords} words");
            }
            links.Add(new Link(source, target));
        }
        links.Sort((a, b) => a.Source != b.Source ? a.Source - b.Source : a.Target - b.Target);
        return [.. links.Where((link, i) => i == 0 || link != links[i - 1])];
    }

    public static string Format(IEnumerable<Link> links) => string.Join(' ', links);

    /// <summary>Each source word's first linked target position, or -1.</summary>
    public static int[] FirstTargets(int words, ReadOnlySpan<Link> links)
    {
        int[] first = new int[words];
        Array.Fill(first, -1);
        foreach ((int source, int target) in links)
        {
            first[source] = first[source] < 0 ? target : Math.Min(first[source], target);
        }
        return first;
    }
}
