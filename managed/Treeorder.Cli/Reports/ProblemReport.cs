using System.Text.Json.Nodes;
using Treeorder.Checks;

namespace Treeorder.Cli.Reports;

/// <summary>What "check" found. The text has the form of a compiler's messages, which editors can follow.</summary>
internal static class ProblemReport
{
    public static void Write(Screen screen, Problems problems)
    {
        foreach (Problem problem in problems.All)
        {
            string place = problem.Line > 0 ? $"{problem.File}:{problem.Line}" : problem.File;
            string range = problem.LastLine > problem.Line ? $" (so too every line up to {problem.LastLine})" : "";
            screen.Line(
                new Cell($"{place}: ", Ink.Bold),
                new Cell($"{Severity(problem)}: ", problem.IsError ? Ink.Error : Ink.Swapped),
                problem.Message + range
            );
        }
        bool clean = problems.Errors + problems.Warnings == 0;
        if (!clean)
        {
            screen.Line();
        }
        screen.Grid(
            problems.Checked.Select(file => new Cell[] { new(file.Key, Ink.Faint), new(file.Value, Ink.Faint) }),
            indent: 0
        );
        string tally = $"{Figures.Counted(problems.Errors, "error")}, {Figures.Counted(problems.Warnings, "warning")}.";
        screen.Line(new Cell(clean ? "No problems found." : tally, Ink.Bold));
    }

    public static void WriteTsv(TextWriter writer, Problems problems)
    {
        Tsv.Row(writer, "file", "line", "last_line", "severity", "message");
        foreach (Problem problem in problems.All)
        {
            Tsv.Row(
                writer,
                problem.File,
                Line(problem.Line),
                Line(problem.LastLine),
                Severity(problem),
                problem.Message
            );
        }
    }

    public static JsonObject ToJson(Problems problems) =>
        new()
        {
            ["errors"] = problems.Errors,
            ["warnings"] = problems.Warnings,
            ["checked"] = new JsonObject(
                problems.Checked.Select(file => KeyValuePair.Create<string, JsonNode?>(file.Key, file.Value))
            ),
            ["problems"] = Json.List(problems.All, problem => new JsonObject
            {
                ["file"] = problem.File,
                ["line"] = Line(problem.Line),
                ["lastLine"] = Line(problem.LastLine),
                ["severity"] = Severity(problem),
                ["message"] = problem.Message,
            }),
        };

    private static long? Line(long line) => line > 0 ? line : null;

    private static string Severity(Problem problem) => problem.IsError ? "error" : "warning";
}
