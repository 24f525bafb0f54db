using Treeorder.Corpus;
using Treeorder.Features;
using Treeorder.Features.Contract;
using Treeorder.Features.Scorers;
using Treeorder.Files;
using Treeorder.Lexical;
using Treeorder.Moses;
using Treeorder.Syntax;

namespace Treeorder.Tuning;

/// <summary>The features to add to a moses.ini, by their short names, and the files that they need.</summary>
internal sealed record FeatureRequest(IReadOnlyList<string> Add, IReadOnlyList<string> Parses)
{
    public string? StructureModel { get; init; }

    /// <summary>Edge matrices as text, in place of a model.</summary>
    public IReadOnlyList<string> StructureScores { get; init; } = [];

    /// <summary>Alignments in step with the parses, in place of a model.</summary>
    public IReadOnlyList<string> StructureOracle { get; init; } = [];

    public string? SwapModel { get; init; }

    /// <summary>The training corpus gives the frequent words, and with its alignment the swap features' starting weights.</summary>
    public string? TrainParses { get; init; }

    public string? TrainAlignment { get; init; }

    /// <summary>"ds:future-cost=false" for one feature, or "tags=upos" for all that take it.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];
}

/// <summary>Adds our features to a moses.ini, with starting weights in the scale of its own.</summary>
internal static class Configurator
{
    private const int FrequentWords = 80;

    // As strong as a swap model's starting weight; an oracle is never wrong, so it starts far above a model.
    private const double SwapCountsWeight = 0.08,
        OracleWeight = 0.2;

    /// <summary>Writes the ini, and beside it OUTPUT.sparse and OUTPUT.frequent-words where they are needed. Returns the lines added.</summary>
    public static IReadOnlyList<IniFeature> Write(MosesIni original, FeatureRequest request, string output)
    {
        MosesIni ini = original.Copy();
        double scale = Scale(ini);
        Dictionary<string, double> sparse = ini.ReadSparseWeights();
        var added = new List<IniFeature>();
        foreach (FeatureType type in request.Add.Distinct().Select(Find))
        {
            added.Add(AddLine(ini, type, request));
        }
        RefuseUnusedOptions(request);
        // Opening them finds a wrong model or option now, and not in the middle of a tuning.
        FeatureSet opened = FeatureSet.Open(added.Select(feature => feature.ToString()));
        int sparseBefore = sparse.Count;
        foreach ((IniFeature feature, FeatureSetup setup) in added.Zip(opened.Setups))
        {
            FeatureType type = setup.Line.Type;
            if (type.DenseCount > 0)
            {
                ini.Weights[feature.Name] =
                [
                    .. type.StartingWeights.Select(weight =>
                        WeightsFile.Round(scale * (feature["oracle"] is null ? weight : OracleWeight), 3)
                    ),
                ];
            }
            if (type == DependencySwap.Type && request is { TrainParses: { } parses, TrainAlignment: { } alignment })
            {
                foreach (
                    (string name, double weight) in SwapCounts
                        .Of(AlignedCorpus.Load(parses, alignment, setup.Columns))
                        .StartingWeights(feature.Name)
                )
                {
                    sparse.TryAdd(name, WeightsFile.Round(scale * SwapCountsWeight * weight, 4));
                }
            }
            if (type == SparseOrientation.Type && feature["frequent-words"] is null)
            {
                OutputFile.WriteLines(
                    feature["frequent-words"] = Beside(output, "frequent-words"),
                    MostFrequent(request.TrainParses is { } train ? [train] : request.Parses)
                );
            }
        }
        if (sparse.Count > sparseBefore)
        {
            WeightsFile.WriteSparse(Beside(output, "sparse"), sparse);
            ini.SetSparseWeightFile(Beside(output, "sparse"));
        }
        ini.Write(output);
        return added;
    }

    private static FeatureType Find(string name) =>
        FeatureCatalog.Types.FirstOrDefault(type => type.ShortName == name)
        ?? throw new InputException(
            $"'{Quote.Short(name)}' is not a feature; they are {string.Join(", ", FeatureCatalog.Types.Select(type => type.ShortName))}"
        );

    // The unknown-word penalty is not tuned, and so says nothing of the scale.
    private static double Scale(MosesIni ini) =>
        ini
            .Features.Where(feature => feature.Type != "UnknownWordPenalty")
            .SelectMany(feature => ini.Weights.GetValueOrDefault(feature.Name) ?? [])
            .Sum(Math.Abs)
            is > 1e-4
                and < 1e4
                and double norm
            ? norm
            : 1;

    private static IniFeature AddLine(MosesIni ini, FeatureType type, FeatureRequest request)
    {
        var options = new OrderedDictionary<string, string?>
        {
            ["name"] = type.DefaultName,
            ["parses"] = PathList(request.Parses),
        };
        if (type == ReorderingStructure.Type)
        {
            (options["model"], options["scores"], options["oracle"]) = (
                PathList(request.StructureModel),
                PathList(request.StructureScores),
                PathList(request.StructureOracle)
            );
        }
        else if (type.NeedsSwapModel)
        {
            options["model"] = PathList(request.SwapModel);
        }
        foreach (
            (_, string key, string value) in request
                .Options.Select(SplitOption)
                .Where(option => Applies(option.Feature, option.Key, type))
        )
        {
            options[key] = type.Options.Any(option => option.Key == key && option.IsPath)
                ? PathList(value.Split(','))
                : value;
        }
        if (ini.Feature(options["name"]!) is { } taken)
        {
            throw new InputException(
                ini.Name,
                taken.Line,
                $"there is a feature {taken.Name} already; a second needs another name, as with the option {type.ShortName}:name=Other"
            );
        }
        return ini.AddFeature(
            string.Join(
                ' ',
                [
                    type.Name,
                    .. options
                        .Where(option => option.Value is not null)
                        .Select(option => $"{option.Key}={option.Value}"),
                ]
            )
        );
    }

    private static bool Applies(string? feature, string key, FeatureType type) =>
        feature is null ? type.Options.Any(option => option.Key == key) : feature == type.ShortName;

    private static (string? Feature, string Key, string Value) SplitOption(string text) =>
        text.Split('=', 2) is [{ Length: > 0 } left, { Length: > 0 } value] && !text.AsSpan().ContainsAny(" \t\n#")
            ? left.Split(':', 2) is [string feature, string key]
                ? (feature, key, value)
                : (null, left, value)
            : throw new InputException(
                $"expected an option such as ds:future-cost=false or tags=upos, found '{Quote.Short(text)}'"
            );

    private static void RefuseUnusedOptions(FeatureRequest request)
    {
        foreach (string text in request.Options)
        {
            (string? feature, string key, _) = SplitOption(text);
            if (!request.Add.Select(Find).Any(type => Applies(feature, key, type)))
            {
                throw new InputException($"the option '{Quote.Short(text)}' fits none of the features being added");
            }
        }
    }

    private static string? PathList(params IEnumerable<string?> paths) =>
        string.Join(
            ',',
            paths
                .OfType<string>()
                .Select(path =>
                    path == "-" ? throw new InputException("a moses.ini cannot name standard input; give a file")
                    : path.AsSpan().ContainsAny(" \t\n#,")
                        ? throw new InputException(
                            path,
                            "a moses.ini cannot name a path that holds a space, '#' or a comma; move the file or link to it"
                        )
                    : Path.Exists(path) ? path
                    : throw new InputException(path, "no such file")
                )
        )
            is { Length: > 0 } list
            ? list
            : null;

    private static string Beside(string output, string kind) =>
        output != "-"
            ? Path.GetFullPath($"{output}.{kind}")
            : throw new InputException(
                $"a .{kind} file must be written beside the ini, so the output cannot be standard output"
            );

    private static IEnumerable<string> MostFrequent(IEnumerable<string> parses) =>
        parses
            .SelectMany(Conllu.Read)
            .SelectMany(parse => parse.Forms)
            .CountBy(form => form)
            .Where(form => !form.Key.Contains(' '))
            .AggregateBy(form => Tokens.Fold(form.Key), 0, (sum, form) => sum + form.Value)
            .OrderByDescending(word => word.Value)
            .ThenBy(word => word.Key, StringComparer.Ordinal)
            .Take(FrequentWords)
            .Select(word => word.Key);
}
