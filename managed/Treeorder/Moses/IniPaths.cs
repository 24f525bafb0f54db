using Treeorder.Features;
using Treeorder.Files;

namespace Treeorder.Moses;

/// <summary>Which options of a feature name files, and which files a path stands for.</summary>
internal static class IniPaths
{
    // The keys that name files in Moses' own features. Our features declare theirs, since a key such as "scores" may
    // differ in meaning.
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

    // The binary formats keep a table in several files, whose names are the table's path, one of these, and a further
    // ending.
    private static readonly string[] Families = [".binphr.", ".binlexr."];

    /// <summary>The paths in an option's value; none if it holds something else.</summary>
    public static string[] In(string type, string key, string value)
    {
        if (value.Length == 0 || !IsPathKey(type, key))
        {
            return [];
        }
        bool isList = SplitsAtCommas(type) && key is not ("model" or "frequent-words" or "tagger");
        return isList ? CommaList.Split(value) : [value];
    }

    /// <summary>Whether a feature reads a comma in a path as the start of another path.</summary>
    public static bool SplitsAtCommas(string type) =>
        type == "ConstrainedDecoding" || FeatureCatalog.Find(type) is not null;

    /// <summary>Whether an ini can hold the text as one value, or as one of a list. The format has no quoting.</summary>
    public static bool CanBeWritten(string text, bool isInList) =>
        CanBeWritten(text) && !(isInList && text.Contains(','));

    public static bool CanBeWritten(string text) => !text.AsSpan().ContainsAny(" \t\r\n#");

    public static InputException CannotBeWritten(string path, bool isInList) =>
        new(
            path,
            isInList && CanBeWritten(path)
                ? "a moses.ini cannot name this file, since a comma parts the paths of a list; move the file or link to it"
                : "a moses.ini cannot name a path that holds a space or '#'; move the file or link to it"
        );

    /// <summary>Whether the path names something, as it is or with a suffix that Moses adds.</summary>
    public static bool Exists(string path) => Array.Exists(Suffixes, suffix => Path.Exists(path + suffix));

    /// <summary>
    /// All files that a decoder may read for a path, in a fixed order. An on-disk phrase table is a folder of files.
    /// </summary>
    public static string[] FilesAt(string path)
    {
        if (path is "" or "-")
        {
            return [];
        }
        if (Directory.Exists(path))
        {
            return FilesIn(path, "");
        }
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string name = Path.GetFileName(path);
        IEnumerable<string> named = Suffixes.Select(suffix => path + suffix).Where(File.Exists);
        IEnumerable<string> related = Families.SelectMany(family => FilesIn(folder, name + family));
        string[] files = [.. named.Concat(related).DistinctBy(Path.GetFileName)];
        // The path of a suffix array, such as "corpus.", is only the start of its files' names.
        return files.Length == 0 && name.EndsWith('.') ? FilesIn(folder, name) : files;
    }

    private static string[] FilesIn(string folder, string start)
    {
        var options = new EnumerationOptions { IgnoreInaccessible = true };
        IEnumerable<string> all = Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*", options) : [];
        return
        [
            .. all.Where(file => Path.GetFileName(file).StartsWith(start, StringComparison.Ordinal))
                .Order(StringComparer.Ordinal),
        ];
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
}
