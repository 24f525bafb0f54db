namespace Treeorder.Tests.Syntax;

/// <summary>CoNLL-U in short: rows are "ID FORM HEAD", "~" is a space in a form, " / " ends a row and " // " a tree.</summary>
internal static class Rows
{
    /// <summary>A word's tag and label are its form, so that a test can see where they went.</summary>
    public static string ToConllu(string rows) =>
        string.Concat(rows.Split(" // ").Select(tree => string.Concat(tree.Split(" / ").Select(ToRow)) + "\n"));

    private static string ToRow(string row)
    {
        string[] columns = row.Split(' ');
        return $"{columns[0]}\t{columns[1].Replace('~', ' ')}\t_\t{columns[1]}\t_\t_\t{columns[2]}\t{columns[1]}\t_\t_\n";
    }
}
