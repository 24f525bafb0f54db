using Treeorder.Corpus;
using Treeorder.Features;
using Treeorder.Features.Contract;
using Treeorder.Features.Scorers;
using Treeorder.Files;
using Treeorder.Lexical;
using Treeorder.Moses;
using Treeorder.Syntax;

namespace Treeorder.Tuning;

/// <summary>Adds Treeorder's features to a moses.ini, with starting weights scaled to match the ini's own weights.</summary>
internal sealed class Configurator
{
    // This many frequent words cover a language's function words, and are few enough to tune.
    private const int FrequentWords = 80;

    // The swap counts start as strong as a swap model does. An oracle is never wrong, so it starts far above a model.
    private const double SwapCountsWeight = 0.08;
    private const double OracleWeight = 0.2;

    // Starting weights are guesses, and more digits would only hide that.
    private const int DenseDigits = 3;
    private const int SparseDigits = 4;

    private readonly MosesIni ini;
    private readonly FeatureRequest request;
    private readonly string output;
    private readonly RequestedOption[] options;
    private readonly double scale;
    private readonly int threads;

    private Configurator(MosesIni original, FeatureRequest request, string output, int threads)
    {
        this.threads = threads;
        ini = original.Copy();
        this.request = request;
        this.output = output;
        options = [.. request.Options.Select(RequestedOption.Parse)];
        scale = WeightLayout.NormOf(ini);
    }

    /// <summary>
    /// Writes the ini, and OUTPUT.sparse and OUTPUT.frequent-words if they are needed. Returns the added feature lines.
    /// </summary>
    public static IReadOnlyList<IniFeature> Write(
        MosesIni original,
        FeatureRequest request,
        string output,
        int? threads = null
    ) => new Configurator(original, request, output, threads ?? Environment.ProcessorCount).Write();

    private static FeatureType Find(string name)
    {
        string Known() => string.Join(", ", FeatureCatalog.Types.Select(type => type.ShortName));
        return FeatureCatalog.Types.FirstOrDefault(type => type.ShortName == name)
            ?? throw new InputException($"'{Quote.Short(name)}' is not a feature; they are {Known()}");
    }

    private IniFeature[] Write()
    {
        FeatureType[] types = [.. request.Add.Distinct().Select(Find)];
        IniFeature[] added = Array.ConvertAll(types, AddLine);
        if (Array.Find(options, option => !types.Any(option.AppliesTo)) is { } unused)
        {
            throw new InputException(
                $"the option '{Quote.Short(unused.Text)}' applies to none of the features being added"
            );
        }
        // Opening the features reports a wrong model or option now, and not in the middle of a tuning.
        FeatureSet opened = FeatureSet.Open(added.Select(ini.LibraryLine), fallbackDirectory: ini.LibraryDirectory);
        Dictionary<string, double> sparse = ini.ReadSparseWeights();
        int sparseBefore = sparse.Count;
        foreach ((IniFeature feature, FeatureSetup setup) in added.Zip(opened.Setups))
        {
            FeatureType type = setup.Line.Type;
            StartDenseWeights(feature, type);
            if (type == DependencySwap.Type)
            {
                StartSwapWeights(feature, setup, sparse);
            }
            if (type == SparseOrientation.Type && feature["frequent-words"] is null)
            {
                string words = CompanionFile("frequent-words");
                OutputFile.WriteLines(words, setup.Tagger?.Words.Take(FrequentWords) ?? MostFrequentWords());
                feature["frequent-words"] = words;
            }
        }
        if (sparse.Count > sparseBefore)
        {
            WeightsFile.WriteSparse(CompanionFile("sparse"), sparse);
            ini.SetSparseWeightFile(CompanionFile("sparse"));
        }
        ini.Write(output);
        return added;
    }

    private IniFeature AddLine(FeatureType type)
    {
        var values = new OrderedDictionary<string, string?> { ["name"] = type.DefaultName };
        if (type.NeedsTree)
        {
            values["parses"] = PathList(request.Parses);
            values["tagger"] = PathList(request.Tagger);
        }
        if (type == ReorderingStructure.Type)
        {
            values["model"] = PathList(request.EdgeSources == 0 ? request.SwapModel : request.StructureModel);
            values["scores"] = PathList(request.StructureScores);
            values["oracle"] = PathList(request.StructureOracle);
        }
        else if (type.NeedsSwapModel)
        {
            values["model"] = PathList(request.SwapModel);
        }
        foreach (RequestedOption option in options.Where(option => option.AppliesTo(type)))
        {
            values[option.Key] = option.IsPathOf(type) ? PathList(CommaList.Split(option.Value)) : option.Value;
        }
        if (ini.Feature(values["name"]!) is { } taken)
        {
            throw new InputException(
                ini.Name,
                taken.Line,
                $"there is a feature {taken.Name} already; a second needs another name, as with the option {type.ShortName}:name=Other"
            );
        }
        IEnumerable<string> items = values
            .Where(value => value.Value is not null)
            .Select(value => $"{value.Key}={value.Value}");
        return ini.AddFeature(string.Join(' ', [type.Name, .. items]));
    }

    private void StartDenseWeights(IniFeature feature, FeatureType type)
    {
        bool isOracle = feature["oracle"] is not null;
        if (type.DenseCount > 0)
        {
            ini.Weights[feature.Name] = Array.ConvertAll(type.StartingWeights, weight =>
                WeightsFile.Round(scale * (isOracle ? OracleWeight : weight), DenseDigits)
            );
        }
    }

    private void StartSwapWeights(IniFeature feature, FeatureSetup setup, Dictionary<string, double> sparse)
    {
        if (CountSwaps(setup) is not { } counts)
        {
            return;
        }
        foreach ((string name, double weight) in counts.StartingWeights(feature.Name))
        {
            sparse.TryAdd(name, WeightsFile.Round(scale * SwapCountsWeight * weight, SparseDigits));
        }
    }

    private SwapCounts? CountSwaps(FeatureSetup setup) =>
        request switch
        {
            { TrainSource: { } source, TrainAlignment: { } alignment } when setup.Tagger is { } tagger => SwapCounts.Of(
                tagger.Trees(source, alignment, threads)
            ),
            { TrainParses: { } parses, TrainAlignment: { } alignment } => SwapCounts.Of(
                new SourceFiles(parses, request.TrainSource, alignment).Read(setup.Columns)
            ),
            _ => null,
        };

    private IEnumerable<string> MostFrequentWords()
    {
        IEnumerable<Parse> parses = request.TrainParses is { } train
            ? new SourceFiles(train, request.TrainSource).Read(TreeColumns.Default).Select(sentence => sentence.Parse)
            : request.Parses.SelectMany(Conllu.Read);
        // The case of each form is folded once, after the form has been counted.
        return parses
            .SelectMany(parse => parse.Forms)
            .CountBy(form => form)
            .Where(form => !form.Key.Contains(' '))
            .AggregateBy(form => Tokens.Fold(form.Key), 0, (sum, form) => sum + form.Value)
            .OrderByDescending(word => word.Value)
            .ThenBy(word => word.Key, StringComparer.Ordinal)
            .Take(FrequentWords)
            .Select(word => word.Key);
    }

    private string? PathList(params IEnumerable<string?> paths)
    {
        string[] given = [.. paths.OfType<string>().Select(PathForIni)];
        return given.Length == 0 ? null : string.Join(',', given);
    }

    // Prefers an absolute path, since the ini may already name another file by the same relative path.
    private string PathForIni(string path)
    {
        if (path == "-")
        {
            throw new InputException("a moses.ini cannot name standard input; give a file");
        }
        string fromIni = Path.GetRelativePath(ini.Directory ?? ".", path);
        string written = Array.Find([Path.GetFullPath(path), path, fromIni], choice =>
            IniPaths.CanBeWritten(choice, isInList: true)
        )
            ?? throw new InputException(
                path,
                "a moses.ini cannot name a path that holds a space, '#' or a comma; move the file or link to it"
            );
        return Path.Exists(path) ? written : throw new InputException(path, "no such file");
    }

    private string CompanionFile(string kind) =>
        output != "-"
            ? Path.GetFullPath($"{output}.{kind}")
            : throw new InputException(
                $"a .{kind} file must be written beside the ini, so the output cannot be standard output"
            );
}
