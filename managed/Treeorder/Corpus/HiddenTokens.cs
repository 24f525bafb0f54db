using System.Buffers;
using Treeorder.Files;

namespace Treeorder.Corpus;

/// <summary>
/// Corrects links for tokens that an aligner counted and Treeorder does not: a byte-order mark on its own and, for an
/// aligner written in Python, the parts of a token around a no-break space. A link past the last word shows that the
/// aligner counted them, and from then on the links of such lines are remapped to Treeorder's tokens.
/// </summary>
internal sealed class HiddenTokens(LineReader? source, LineReader? target)
{
    // The position given to an aligner's token that has no counterpart in the text.
    private const int Nowhere = -1;

    // These are the characters at which Python's split() cuts, and which Treeorder leaves inside a token.
    private static readonly char[] OtherBlanks =
    [
        .. "\v\f\u001C\u001D\u001E\u001F\u0085\u00A0\u1680\u2028\u2029\u202F\u205F\u3000",
        .. "\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A",
    ];

    private static readonly SearchValues<char> OtherBlankValues = SearchValues.Create(OtherBlanks);

    private FileFault? countedMark;
    private FileFault? uncertainMark;
    private FileFault? cutAtBlank;

    /// <summary>One warning for each kind of hidden token, at the first line that showed it.</summary>
    public IEnumerable<FileFault> Warnings => new[] { countedMark, uncertainMark, cutAtBlank }.OfType<FileFault>();

    /// <summary>Whether Python's split() would see no token here.</summary>
    public static bool IsBlank(string word) => !word.AsSpan().ContainsAnyExcept(OtherBlankValues);

    public Link[] Remap(Link[] links, long line, string[] sourceWords, string[]? targetWords)
    {
        if (links.Length == 0)
        {
            return links;
        }
        int[]? sources = TextPositions(source, line, sourceWords, links.Max(link => link.Source));
        int[]? targets = TextPositions(target, line, targetWords, links.Max(link => link.Target));
        if (sources is null && targets is null)
        {
            return links;
        }
        return
        [
            .. links
                .Select(link => new Link(sources?[link.Source] ?? link.Source, targets?[link.Target] ?? link.Target))
                .Where(link => link.Source != Nowhere && link.Target != Nowhere)
                .Distinct()
                .Order(Comparer<Link>.Create(Link.Compare)),
        ];
    }

    private static bool HasOtherBlank(string word) => word.AsSpan().ContainsAny(OtherBlankValues);

    private static IEnumerable<int> PositionsOfParts(string[] words) =>
        words.SelectMany(
            (word, position) => word.Split(OtherBlanks, StringSplitOptions.RemoveEmptyEntries).Select(_ => position)
        );

    private static string Name(char blank) =>
        blank switch
        {
            '\u00A0' or '\u202F' => "a no-break space",
            '\u3000' => "an ideographic space",
            _ => "an unusual blank",
        };

    /// <summary>For each of the aligner's tokens, the position of the text's token. Null if the links need no remapping.</summary>
    private int[]? TextPositions(LineReader? text, long line, string[]? words, int lastLinked)
    {
        if (text is null || words is null)
        {
            return null;
        }
        bool isOutside = lastLinked >= words.Length;
        bool hasMark = text.HadLoneByteOrderMark(line);
        bool countsMark = hasMark && (isOutside || countedMark is not null);
        bool markIsEnough = countsMark && lastLinked <= words.Length;
        bool mayCut = cutAtBlank is not null || (isOutside && !markIsEnough);
        string? cutWord = mayCut ? Array.Find(words, HasOtherBlank) : null;
        if (hasMark && !countsMark)
        {
            const string cause =
                "starts with a byte-order mark, as a joined file does. If the aligner counted it as a token, "
                + "the links of this line are off by one; remove it and align again";
            uncertainMark ??= new FileFault(text.Name, line, cause);
        }
        if (!countsMark && cutWord is null)
        {
            return null;
        }
        IEnumerable<int> ofWords = cutWord is null ? Enumerable.Range(0, words.Length) : PositionsOfParts(words);
        int[] positions = countsMark ? [Nowhere, .. ofWords] : [.. ofWords];
        if (lastLinked >= positions.Length)
        {
            return null;
        }
        if (countsMark)
        {
            const string cause =
                "starts with a byte-order mark, which the aligner counted as a token; "
                + "the links of such lines are moved back by one";
            countedMark ??= new FileFault(text.Name, line, cause);
        }
        if (cutWord is not null)
        {
            char blank = cutWord[cutWord.AsSpan().IndexOfAny(OtherBlankValues)];
            string cause =
                $"'{Quote.Short(cutWord)}' holds {Name(blank)} (U+{(int)blank:X4}) and is one token, which the aligner cut "
                + "in parts, as Python's split() does; the links of such parts are given to their whole token";
            cutAtBlank ??= new FileFault(text.Name, line, cause);
        }
        return positions;
    }
}
