using Treeorder.Inspection;

namespace Treeorder.Cli.Reports;

/// <summary>Why hypothesis A beats B or loses to it, for a terminal.</summary>
/// <param name="gap">The features that differ.</param>
/// <param name="words">The sentence.</param>
/// <param name="fullNames">Whether sparse features go by their names, and those without a weight are shown too.</param>
internal sealed class GapText(ScoreGap gap, string[] words, bool fullNames)
{
    // There is no room for more word positions next to the figures.
    private const int MaxPlaces = 3;

    // A list's totals have six significant digits, and are in the hundreds.
    private const double ListedPrecision = 1e-3;

    // With less room than this for the two, a feature's places stand below it and not beside it.
    private const int MinRoomSideBySide = 60;

    // Where the two do not fit, the places keep one in this many cells. Most rows have a long feature and one short place.
    private const int CellsPerPlaceCell = 3;

    private static readonly string[] NumberTitles = ["share", "A - B", "A", "B", "weight"];

    public void Write(Screen screen, InspectedModel model)
    {
        string winner = gap.Gap > 0 ? "A" : "B";
        string verdict = gap.IsTie ? "A and B tie." : $"{winner} wins by {Math.Abs(gap.Gap):G4}.";
        screen.Line(
            new Cell(verdict, TextStyle.Bold),
            gap.ListedGap is null ? " Only Treeorder's features count here." : ""
        );
        GapRow[] rows = fullNames ? gap.Rows : gap.InformativeRows(model);
        if (rows.Length > 0)
        {
            WriteTable(screen, [Header(), .. rows.Select(Cells)]);
        }
        if (rows.Length < gap.Rows.Length)
        {
            string hidden = NumberText.Counted(gap.Rows.Length - rows.Length, "more differs", "more differ");
            screen.Line(new Cell($"  {hidden} with weight 0; --names lists them.", TextStyle.Faint));
        }
        if (Caveat() is { } caveat)
        {
            screen.WrappedGrid([
                [caveat],
            ]);
        }
    }

    private static void WriteTable(Screen screen, Cell[][] rows)
    {
        int feature = NumberTitles.Length;
        int[] widths = Screen.ColumnWidths(rows);
        int room = screen.RoomFrom(feature, rows) - Screen.ColumnGap;
        if (room < MinRoomSideBySide && widths[feature] + widths[^1] > room)
        {
            screen.WrappedGrid([rows[0][..^1], .. rows.Skip(1).SelectMany(WithPlacesBelow)]);
            return;
        }
        int featureWidth = Math.Min(widths[feature], room - Math.Min(widths[^1], room / CellsPerPlaceCell));
        screen.Grid(rows.SelectMany(row => Screen.Wrap(row, feature, featureWidth, room - featureWidth)));
    }

    private static IEnumerable<Cell[]> WithPlacesBelow(Cell[] row)
    {
        yield return row[..^1];
        if (row[^1].Text.Length > 0)
        {
            yield return [.. NumberTitles.Select(_ => new Cell("")), row[^1]];
        }
    }

    private static Cell[] Header() =>
        [
            .. NumberTitles.Select(title => Cell.Number(title, TextStyle.Faint)),
            new("feature", TextStyle.Faint),
            new("where", TextStyle.Faint),
        ];

    private static string SignedIfKnown(double? value) => value is { } known ? NumberText.Signed(known) : "?";

    private string? Caveat()
    {
        if (Array.Exists(gap.Rows, row => row.Weight is null))
        {
            return "The weights marked ? are not known and do not count; name the decoder's moses.ini with --config.";
        }
        if (gap.ListedGap is { } listed && Math.Abs(listed - gap.Gap) > ListedPrecision)
        {
            return $"In the list A - B is {NumberText.Signed(listed)}: "
                + "it was made with other features or weights, or one has an unknown word.";
        }
        return null;
    }

    private Cell[] Cells(GapRow row)
    {
        TextStyle side = row.Lead switch
        {
            > 0 => TextStyle.Kept,
            < 0 => TextStyle.Swapped,
            _ => TextStyle.Plain,
        };
        bool isWorded = !fullNames && row.Name.Contains('_');
        string[] places = [Places("A", row.OnlyFirst), Places("B", row.OnlySecond)];
        return
        [
            Cell.Number(gap.Share(row) is { } share ? NumberText.Percent(share) : ""),
            Cell.Number(SignedIfKnown(row.Lead), side),
            Cell.Number(NumberText.Plain(row.First)),
            Cell.Number(NumberText.Plain(row.Second)),
            Cell.Number(SignedIfKnown(row.Weight)),
            isWorded ? $"{row.Name.Split('_')[0]} {Wording.Of(row.Name)}" : row.Name,
            new Cell(string.Join("  ", places.Where(text => text.Length > 0)), TextStyle.Faint),
        ];
    }

    private string Places(string side, Reason[] reasons)
    {
        if (reasons.Length == 0)
        {
            return "";
        }
        IEnumerable<Reason> strongest = reasons.OrderByDescending(reason => Math.Abs(reason.Score)).Take(MaxPlaces);
        string more = reasons.Length > MaxPlaces ? ", ..." : "";
        return $"{side}: {string.Join(", ", strongest.Select(Place))}{more}";
    }

    private string Place(Reason reason)
    {
        if (reason.Kind == "edge")
        {
            return reason.Describe(words);
        }
        int[] pair = [reason.First, reason.Second];
        string between = reason.Kind == "pair" ? " before " : "·";
        return string.Join(between, pair.Where(word => word >= 0).Select(word => words[word]));
    }
}
