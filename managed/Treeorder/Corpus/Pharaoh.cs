using System.Text.RegularExpressions;
using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Corpus;

/// <summary>Word alignments written as "0-0 2-1".</summary>
internal static partial class Pharaoh
{
    private const string Bars = "|||";

    // One of these follows a link's first position: "-", or a sign for a link that annotators found only possible.
    private const string Joiners = "-?pP";

    // One of these may follow a link's second position, before a score, or before S or P for sure or possible.
    private const string NoteStarts = ":-/";

    /// <summary>The links of the line that the reader read last, sorted and without repeats.</summary>
    public static Link[] Parse(ReadOnlySpan<char> line, LineReader reader) => Parse(line, reader.Error);

    /// <summary>Parses a line of links. Possible links count as links, and scores are ignored.</summary>
    public static Link[] Parse(ReadOnlySpan<char> line, Func<string, InputException> error)
    {
        var links = new List<Link>();
        ReadOnlySpan<char> items = WithoutScore(line);
        foreach (Range range in items.SplitAny(Tokens.Separators))
        {
            ReadOnlySpan<char> item = items[range];
            if (item.IsEmpty)
            {
                continue;
            }
            if (!TryParseLink(item, out Link link))
            {
                throw error($"expected a link such as 0-1, found '{Quote.Short(item)}'{Hint(line)}");
            }
            if (link.Source >= Limits.TargetWords || link.Target >= Limits.TargetWords)
            {
                throw error($"link {item} lies past the limit of {Limits.TargetWords} words");
            }
            links.Add(link);
        }
        links.Sort(Link.Compare);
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

    /// <summary>Removes the score with which fast_align -s ends each line, such as "||| -3.5".</summary>
    private static ReadOnlySpan<char> WithoutScore(ReadOnlySpan<char> line)
    {
        int bars = line.IndexOf(Bars);
        return bars >= 0 && IsScore(line[(bars + Bars.Length)..].Trim()) ? line[..bars] : line;
    }

    private static bool IsScore(ReadOnlySpan<char> text) =>
        Numbers.TryParse(text, out _) || text is "-inf" or "nan" or "-nan";

    private static bool TryParseLink(ReadOnlySpan<char> item, out Link link)
    {
        link = default;
        int joiner = item.IndexOfAny(Joiners);
        if (joiner < 0 || !Numbers.TryParseIndex(item[..joiner], out int source))
        {
            return false;
        }
        ReadOnlySpan<char> rest = item[(joiner + 1)..];
        int noteStart = rest.IndexOfAny(NoteStarts);
        if (noteStart >= 0 && IsNote(rest[noteStart..]))
        {
            rest = rest[..noteStart];
        }
        bool hasTarget = Numbers.TryParseIndex(rest, out int target);
        link = new Link(source, target);
        return hasTarget;
    }

    // "0-1-2" is more likely a typing error than a link with a score of 2.
    private static bool IsNote(ReadOnlySpan<char> note) =>
        note[1..] is "S" or "P" or "s" or "p" || (IsScore(note[1..]) && (note[0] == ':' || note.Contains('.')));

    /// <summary>Recognises the formats that users mistake for this one, and gives the remedy for each.</summary>
    private static string Hint(ReadOnlySpan<char> line)
    {
        if (line.StartsWith("# Sentence pair") || line.Contains("({", StringComparison.Ordinal))
        {
            return "; this is GIZA++'s A3 format, which has one direction only: "
                + "give the symmetrised links, which Moses' training leaves in model/aligned.grow-diag-final-and";
        }
        if (NaaclRow().IsMatch(line))
        {
            return "; this looks like the NAACL format, with one link a line: "
                + "write each sentence's links on one line, counted from 0";
        }
        return line.Count(Bars) switch
        {
            0 => "",
            1 => "; this looks like fast_align's input, 'source ||| target': give the links that it writes",
            _ => "; the line has fields between '|||': keep only the one with the links",
        };
    }

    [GeneratedRegex(@"^\s*[0-9]+\s+[0-9]+\s+[0-9]+(\s+[SP])?(\s+[0-9.]+)?$")]
    private static partial Regex NaaclRow();
}
