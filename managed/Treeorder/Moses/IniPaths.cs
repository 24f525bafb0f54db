using Treeorder.Features;

namespace Treeorder.Moses;

/// <summary>Which options of a feature name files, and how those are written into another moses.ini.</summary>
internal static class IniPaths
{
    // Of Moses' own features. The same word may mean something else to one of ours, as "scores" does.
    private static readonly string[] MosesKeys =
    [
        "path",
        "file",
        "source-path",
        "target-path",
        "deseg-path",
        "path_head_lm",
        "path_label_lm",
        "source-vocabulary",
        "target-vocabulary",
        "source_vocab",
        "target_vocab",
        "input-vocab-file",
        "output-vocab-file",
        "source-word-list",
        "target-word-list",
        "cblm-file",
        "cbtm-file",
        "external-dir",
        "moses-dir",
        "script-dir",
    ];

    // Moses adds these to a table's path, so the file as it is named need not exist.
    private static readonly string[] Suffixes = ["", ".gz", ".minphr", ".minlexr", ".binphr.idx", ".binlexr.idx"];

    /// <summary>The paths in an option's value; none if it holds something else.</summary>
    public static string[] In(string type, string key, string value)
    {
        if (value.Length == 0 || !IsPathKey(type, key))
        {
            return [];
        }
        bool isList = FeatureCatalog.Find(type) is null
            ? type == "ConstrainedDecoding"
            : key is not ("model" or "frequent-words");
        return isList ? value.Split(',') : [value];
    }

    /// <summary>Whether an ini can hold the text as one value. The format has no quoting.</summary>
    public static bool CanBeWritten(string text) => !text.AsSpan().ContainsAny(" \t\n#");

    /// <summary>A path of an ini in oldFolder, as the ini at newIni must name it.</summary>
    public static string Portable(string path, string? oldFolder, string newIni)
    {
        string besideIni = Path.Combine(oldFolder ?? "", path);
        string absolute = Path.GetFullPath(!Exists(path) && Exists(besideIni) ? besideIni : path);
        // A path from the ini's own folder may still avoid the offending part.
        string relative = Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(newIni))!, absolute);
        return Array.Find([absolute, relative], CanBeWritten)
            ?? throw new InputException(
                absolute,
                "a moses.ini cannot name a path that holds a space or '#'; move the file or link to it"
            );
    }

    private static bool IsPathKey(string type, string key)
    {
        if (FeatureCatalog.Find(type) is { } ours)
        {
            return ours.Options.Any(option => option.Key == key && option.IsPath);
        }
        return MosesKeys.Contains(key)
            || (type == "PhraseDictionaryFuzzyMatch" && key is "source" or "target" or "alignment");
    }

    private static bool Exists(string path) => Array.Exists(Suffixes, suffix => Path.Exists(path + suffix));
}
