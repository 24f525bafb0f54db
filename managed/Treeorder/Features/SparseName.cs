using System.Text;

namespace Treeorder.Features;

/// <summary>
/// Sparse names are parts joined by "_". Within a part, all but ASCII letters, digits, "-" and "." is
/// percent-encoded, because Moses' tools split or cut names at "=", "#", ":", "|", "_" and blanks.
/// </summary>
public static class SparseName
{
    public static string Encode(string part)
    {
        static bool IsPlain(int c) => char.IsAsciiLetterOrDigit((char)c) || c is '-' or '.';
        return part.All(c => IsPlain(c)) ? part : string.Concat(Encoding.UTF8.GetBytes(part).Select(b => IsPlain(b) ? $"{(char)b}" : $"%{b:X2}"));
    }

    /// <summary>The feature's name, then the tags, labels and words that the name stands for.</summary>
    public static string[] Decode(string name) => Array.ConvertAll(name.Split('_'), Uri.UnescapeDataString);
}
