using Spectre.Console;
using Treeorder.Files;

namespace Treeorder.Cli.Reports;

/// <summary>The codes of ANSI text styles. Blue and yellow stay apart for colour-blind readers.</summary>
internal enum TextStyle
{
    Plain = 0,
    Bold = 1,
    Faint = 2,
    Marked = 7,
    Error = 31,
    Swapped = 33,
    Kept = 34,
}

/// <summary>A cell of a grid.</summary>
internal readonly record struct Cell(string Text, TextStyle Style = TextStyle.Plain, bool AlignRight = false)
{
    public static implicit operator Cell(string text) => new(text);

    public static Cell Number(string text, TextStyle style = TextStyle.Plain) => new(text, style, AlignRight: true);
}

/// <summary>Writes users' text for a terminal: control characters spelt out, columns aligned for CJK, colour on request.</summary>
internal sealed class Screen(TextWriter writer, bool colour, int width = 120)
{
    /// <summary>The spaces between two columns of a grid.</summary>
    public const int ColumnGap = 2;

    private const int Indent = 2;

    // Text that is wrapped any narrower is harder to read than a row that is too long.
    private const int MinTextWidth = 12;

    public int Width => width;

    public static int WidthOf(string text) => Quote.Printable(text).GetCellWidth();

    public void Line(params Cell[] parts) => writer.WriteLine(string.Concat(parts.Select(Paint)));

    /// <summary>A row of one cell stands outside the columns, as a heading does.</summary>
    public void Grid(IEnumerable<Cell[]> rows, int indent = Indent)
    {
        List<Cell[]> all = [.. rows];
        int[] widths = ColumnWidths(all);
        foreach (Cell[] row in all)
        {
            IEnumerable<string> cells =
                row.Length == 1
                    ? [Paint(row[0])]
                    : row.Index()
                        .Where(cell => widths[cell.Index] > 0)
                        .Select(cell => Pad(cell.Item, widths[cell.Index]));
            writer.WriteLine((new string(' ', indent) + string.Join(new string(' ', ColumnGap), cells)).TrimEnd(' '));
        }
    }

    /// <summary>A grid whose last column goes on in further lines where the screen ends.</summary>
    public void WrappedGrid(IReadOnlyList<Cell[]> rows)
    {
        int last = Math.Max(0, ColumnWidths(rows).Length - 1);
        int room = RoomFrom(last, rows);
        Grid(rows.SelectMany(row => row.Length == 1 ? Wrap(row, 0, width - Indent) : Wrap(row, last, room)));
    }

    /// <summary>The width that the screen has left for one column of a grid and the columns after it.</summary>
    public int RoomFrom(int column, IReadOnlyList<Cell[]> rows) =>
        width - Indent - ColumnWidths(rows).Take(column).Where(cells => cells > 0).Sum(cells => cells + ColumnGap);

    /// <summary>The lines of a row whose columns, from the given one on, are wrapped to the given widths.</summary>
    public static IEnumerable<Cell[]> Wrap(Cell[] row, int first, params int[] widths)
    {
        List<string> LinesOf(Cell cell, int column) =>
            column < first ? [cell.Text] : TextWrap.Lines(cell.Text, Math.Max(widths[column - first], MinTextWidth));
        List<string>[] columns = [.. row.Select(LinesOf)];
        for (int line = 0; line < columns.Max(lines => lines.Count); line++)
        {
            yield return
            [
                .. row.Zip(columns, (cell, lines) => cell with { Text = lines.ElementAtOrDefault(line) ?? "" }),
            ];
        }
    }

    public static int[] ColumnWidths(IReadOnlyList<Cell[]> rows)
    {
        int[] widths = new int[rows.Count == 0 ? 0 : rows.Max(row => row.Length)];
        foreach (Cell[] row in rows.Where(row => row.Length > 1))
        {
            for (int column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], WidthOf(row[column].Text));
            }
        }
        return widths;
    }

    private string Pad(Cell cell, int cells)
    {
        string padding = new(' ', cells - WidthOf(cell.Text));
        return cell.AlignRight ? padding + Paint(cell) : Paint(cell) + padding;
    }

    private string Paint(Cell cell) =>
        colour && cell.Style != TextStyle.Plain && cell.Text.Length > 0
            ? $"\e[{(int)cell.Style}m{Quote.Printable(cell.Text)}\e[0m"
            : Quote.Printable(cell.Text);
}
