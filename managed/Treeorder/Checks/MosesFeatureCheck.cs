using Treeorder.Features;
using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Checks;

/// <summary>Checks the [feature] lines of Moses' own types, and the tables that they name.</summary>
internal sealed class MosesFeatureCheck(MosesIni ini, Problems problems, long mostLines)
{
    private static readonly string[] Known =
    [
        "Distortion",
        "WordPenalty",
        "PhrasePenalty",
        "UnknownWordPenalty",
        "PhraseDictionaryMemory",
        "LexicalReordering",
        "KENLM",
        "SRILM",
        "InputFeature",
    ];

    private static readonly string[] BinarySuffixes = [".minphr", ".minlexr", ".binphr.idx", ".binlexr.idx"];

    private readonly TableCheck tables = new(problems, mostLines);

    /// <summary>Returns the number of weights that the feature needs, if that is known.</summary>
    public int? Run(IniFeature feature)
    {
        int? stated = Whole(feature, "num-features");
        int? actual = feature.Type switch
        {
            "Distortion" or "WordPenalty" or "PhrasePenalty" or "UnknownWordPenalty" => 1,
            "PhraseDictionaryMemory" => TextFile(feature) is { } path ? tables.Phrases(path) : null,
            "LexicalReordering" => Reordering(feature),
            "KENLM" or "SRILM" => LanguageModel(feature),
            "InputFeature" => Whole(feature, "num-input-features") + (Whole(feature, "real-word-count") ?? 0),
            _ => Unknown(feature),
        };
        if (stated is not null && actual is not null && stated != actual)
        {
            Error(feature, $"{feature.Name} has {actual} scores, and num-features is {stated}");
        }
        return actual ?? stated;
    }

    /// <summary>Moses looks in the working directory only. Our decoder looks beside the moses.ini too.</summary>
    public static string? Locate(MosesIni ini, string path, params string[] suffixes) =>
        new[] { "", ini.Directory ?? "" }
            .SelectMany(folder => suffixes.Prepend("").Select(suffix => Path.Combine(folder, path + suffix)))
            .FirstOrDefault(Path.Exists);

    private int? Unknown(IniFeature feature)
    {
        string suggestion = Spelling.Suggestion(
            feature.Type,
            Known.Concat(FeatureCatalog.Types.Select(type => type.Name))
        );
        // Moses has many more types, and some of these are spelt like ours.
        if (suggestion.Length > 0 && feature.Type is not ("IRSTLM" or "DALM" or "RANDLM" or "RDLM"))
        {
            Error(feature, $"there is no feature type {Quote.Short(feature.Type)}{suggestion}");
            return null;
        }
        problems.Warning(
            ini.Name,
            feature.Line,
            $"treeorder-decoder lacks {Quote.Short(feature.Type)}, so this needs a Moses that has it; its options were not checked"
        );
        _ = feature["path"] is null ? null : TextFile(feature);
        return null;
    }

    private int? Reordering(IniFeature feature)
    {
        string[] parts = (feature["type"] ?? "").Split('-');
        int classes = parts.Max(part =>
            part switch
            {
                "mslr" => 4,
                "msd" or "orientation" => 3,
                "monotonicity" or "leftright" => 2,
                _ => 0,
            }
        );
        int directions = parts.Contains("bidirectional") ? 2 : 1;
        int? found = TextFile(feature) is { } path ? tables.Reordering(path, parts.Contains("f") ? 1 : 2) : null;
        if (classes == 0)
        {
            Error(feature, $"{feature.Name} needs a type such as type=wbe-msd-bidirectional-fe-allff");
            return null;
        }
        if (found is not null && found != classes * directions)
        {
            Error(
                feature,
                $"the type of {feature.Name} needs {classes * directions} scores, and its table has {found}"
            );
        }
        return parts.Contains("collapseff") ? directions : classes * directions;
    }

    private int LanguageModel(IniFeature feature)
    {
        if (TextFile(feature) is { } path)
        {
            tables.LanguageModel(path);
        }
        return feature["oov-feature"] is "1" or "true" or "yes" ? 2 : 1;
    }

    /// <summary>The file of path=, unless it is missing or binary.</summary>
    private string? TextFile(IniFeature feature)
    {
        if (feature["path"] is not { Length: > 0 } named)
        {
            Error(feature, $"{feature.Name} needs path=");
            return null;
        }
        if (Locate(ini, named, [".gz", .. BinarySuffixes]) is not { } path)
        {
            Error(feature, $"{Quote.Printable(named)}: no such file, here or beside the moses.ini");
            return null;
        }
        bool binary =
            Directory.Exists(path)
            || Array.Exists(BinarySuffixes, suffix => path.EndsWith(suffix, StringComparison.Ordinal));
        if (!binary && !problems.Try(path, () => binary = IsBinary(path)))
        {
            return null;
        }
        problems.Checked[path] = "found, not read";
        return binary ? null : path;
    }

    private static bool IsBinary(string path)
    {
        using PeekableStream stream = InputFile.Open(path);
        try
        {
            return stream.Peek(256).IndexOf("\0\0"u8) >= 0;
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw InputFile.ReadFailure(path, error);
        }
    }

    private int? Whole(IniFeature feature, string key)
    {
        if (feature[key] is not { } text)
        {
            return null;
        }
        if (Numbers.TryParseIndex(text, out int value))
        {
            return value;
        }
        Error(feature, $"{key} takes a whole number, not '{Quote.Short(text)}'");
        return null;
    }

    private void Error(IniFeature feature, string message) => problems.Error(ini.Name, feature.Line, message);
}
