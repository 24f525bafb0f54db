using System.Globalization;
using Treeorder.Files;

namespace Treeorder.Metrics;

/// <summary>The ways in which other tools name several reference files at once.</summary>
internal static class ReferenceNames
{
    // What stands between a prefix and its numbers: mert-moses.pl and multi-bleu.perl take the first two, Joshua the third.
    private static readonly string[] Separators = ["", ".ref", "."];

    /// <summary>
    /// The files that a name stands for. A name that matches nothing is returned as it is, so that its reader reports it.
    /// </summary>
    public static string[] Expand(string value)
    {
        if (Find(value) is [_, ..] found)
        {
            return found;
        }
        string[] parts = CommaList.Split(value);
        string[][] ofParts = Array.ConvertAll(parts, Find);
        return Array.Exists(ofParts, files => files.Length > 0)
            ? [.. parts.Zip(ofParts).SelectMany(part => part.Second is [] ? [part.First] : part.Second)]
            : [value];
    }

    /// <summary>The file NAME0, which multi-bleu.perl would read as well as NAME, or null if there is none.</summary>
    public static string? NumberedNeighbour(string file) => file == "-" ? null : Numbered(file, 0);

    private static string[] Find(string name)
    {
        if (name is "-" or "" || File.Exists(name))
        {
            return [name];
        }
        return Separators.Select(separator => Series(name + separator)).FirstOrDefault(files => files.Length > 0) ?? [];
    }

    private static string[] Series(string prefix)
    {
        var files = new List<string>();
        int number = Numbered(prefix, 0) is null ? 1 : 0;
        for (; Numbered(prefix, number) is { } file; number++)
        {
            files.Add(file);
        }
        // A lone "test1" is more likely another file than the references of a mistyped "test".
        if (files.Count == 1 && number == 2)
        {
            return [];
        }
        if (files.Count > 0 && Numbered(prefix, number + 1) is { } stranded)
        {
            Notices.Warn($"{stranded} is not read as a reference, because there is no {prefix}{number}");
        }
        return [.. files];
    }

    private static string? Numbered(string prefix, int number)
    {
        string name = prefix + number.ToString(CultureInfo.InvariantCulture);
        return Array.Find([name, name + ".gz"], File.Exists);
    }
}
