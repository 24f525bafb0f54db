namespace Treeorder.Files;

/// <summary>A list of files or names with commas between them, as an option or a feature's line gives it.</summary>
internal static class CommaList
{
    /// <summary>The items, without the spaces around them. A stray comma adds none.</summary>
    public static string[] Split(string list) =>
        list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
