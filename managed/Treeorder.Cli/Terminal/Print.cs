using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;
using Treeorder.Files;

namespace Treeorder.Cli.Terminal;

/// <summary>Results, on standard output.</summary>
internal static class Print
{
    private static readonly JsonSerializerOptions JsonOptions = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void Line(string text) => OutputFile.WriteLines("-", [text]);

    public static void Json(JsonNode node) => Line(ToJson(node));

    public static string ToJson(JsonNode node) => node.ToJsonString(JsonOptions);

    public static void Table(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows) =>
        Line(ToTable(headers, rows));

    /// <summary>A Markdown table, aligned for CJK too. Cells are text, never markup; columns of numbers align right.</summary>
    public static string ToTable(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows)
    {
        List<IReadOnlyList<string>> all = [.. rows];
        var table = new Table { Border = TableBorder.Markdown };
        foreach ((int index, string header) in headers.Index())
        {
            bool numeric =
                all.Count > 0
                && all.TrueForAll(row =>
                    row[index].Length == 0 || Numbers.TryParse(row[index].TrimEnd('%', 'x').Replace(",", ""), out _)
                );
            table.AddColumn(
                new TableColumn(Cell(header)) { NoWrap = true, Alignment = numeric ? Justify.Right : null }
            );
        }
        all.ForEach(row => table.AddRow(row.Select(Cell)));
        var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Out = new AnsiConsoleOutput(text),
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = 1 << 15;
        console.Write(table);
        return string.Join(
            '\n',
            text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        );
    }

    private static Text Cell(string text) => new(Quote.Printable(text).Replace("|", "\\|"));
}
