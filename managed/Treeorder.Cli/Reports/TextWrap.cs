using System.Globalization;

namespace Treeorder.Cli.Reports;

/// <summary>Breaks text into lines that fit a number of terminal cells.</summary>
internal static class TextWrap
{
    // A line gives up at most this many characters to end between two items of a list.
    private const int MaxCharactersGivenUp = 20;

    // What stands between the items of the reports' lists, from the widest division to the narrowest.
    private static readonly string[] Separators = ["  ", ", ", " / "];

    /// <summary>Returns at least one line. Only a word that is wider than a line is cut.</summary>
    public static List<string> Lines(string text, int width)
    {
        List<string> lines = [];
        do
        {
            int end = EndOfLine(text, width);
            lines.Add(text[..end].TrimEnd(' '));
            text = text[end..].TrimStart(' ');
        } while (text.Length > 0);
        return lines;
    }

    private static int EndOfLine(string text, int width)
    {
        int fitting = FittingLength(text, width);
        if (fitting == text.Length)
        {
            return fitting;
        }
        // The space at which a line ends need not fit.
        ReadOnlySpan<char> head = text.AsSpan(0, fitting + 1);
        foreach (string separator in Separators)
        {
            int start = head.LastIndexOf(separator);
            if (start > 0 && fitting - start <= MaxCharactersGivenUp)
            {
                return start + separator.Length;
            }
        }
        int space = head.LastIndexOf(' ');
        return space > 0 ? space : fitting;
    }

    // A letter stays with its marks, and the first always counts as fitting.
    private static int FittingLength(string text, int width)
    {
        int length = 0;
        while (length < text.Length)
        {
            string letter = StringInfo.GetNextTextElement(text, length);
            width -= Screen.WidthOf(letter);
            if (width < 0 && length > 0)
            {
                break;
            }
            length += letter.Length;
        }
        return length;
    }
}
