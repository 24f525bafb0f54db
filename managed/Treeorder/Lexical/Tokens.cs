using Treeorder.Files;

namespace Treeorder.Lexical;

/// <summary>Tokens as Moses spells them, and the spelling under which they are compared.</summary>
internal static class Tokens
{
    // The ampersand is escaped first and unescaped last.
    private static readonly (string Plain, string Escaped)[] Escapes =
    [
        ("&", "&amp;"),
        ("|", "&#124;"),
        ("<", "&lt;"),
        (">", "&gt;"),
        ("'", "&apos;"),
        ("\"", "&quot;"),
        ("[", "&#91;"),
        ("]", "&#93;"),
    ];

    /// <summary>Only spaces and tabs separate tokens, as in Moses.</summary>
    public static string[] Split(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    public static string Escape(string token)
    {
        foreach ((string plain, string escaped) in Escapes)
        {
            token = token.Replace(plain, escaped, StringComparison.Ordinal);
        }
        return token;
    }

    public static string Unescape(string token)
    {
        for (int i = Escapes.Length - 1; i >= 0 && token.Contains('&'); i--)
        {
            token = token.Replace(Escapes[i].Escaped, Escapes[i].Plain, StringComparison.Ordinal);
        }
        return token;
    }

    /// <summary>Undoes Moses escapes and Penn Treebank brackets, and gives lower-case NFC.</summary>
    public static string Fold(string token)
    {
        // Unicode's case folding joins these, and lower-casing alone does not.
        string folded = Nfc.Normalize(Unescape(token)).ToLowerInvariant();
        if (!System.Text.Ascii.IsValid(folded))
        {
            folded = folded
                .Replace('ς', 'σ')
                .Replace('İ', 'i')
                .Replace("i\u0307", "i", StringComparison.Ordinal)
                .Replace("ß", "ss", StringComparison.Ordinal);
        }
        return folded switch
        {
            "-lrb-" => "(",
            "-rrb-" => ")",
            "-lsb-" => "[",
            "-rsb-" => "]",
            "-lcb-" => "{",
            "-rcb-" => "}",
            _ => folded,
        };
    }
}
