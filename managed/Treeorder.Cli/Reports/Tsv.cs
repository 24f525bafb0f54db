using Treeorder.Files;

namespace Treeorder.Cli.Reports;

/// <summary>Tab-separated rows whose text stays text in a spreadsheet.</summary>
internal static class Tsv
{
    /// <summary>Strings are text, numbers are numbers, and null is an empty cell.</summary>
    public static void Row(TextWriter writer, params object?[] cells) =>
        writer.WriteLine(string.Join('\t', cells.Select(Cell)));

    // An apostrophe disarms a formula or an opening quote. It is doubled itself, so a script can always drop the first.
    private static string Cell(object? cell) =>
        cell switch
        {
            null => "",
            string text when text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '"' or '\'', ..] =>
                $"'{Quote.Printable(text)}",
            string text => Quote.Printable(text),
            double number => Numbers.Format(Numbers.WithoutNegativeZero(number), "G7"),
            _ => $"{cell}",
        };
}
