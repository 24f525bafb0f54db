using Treeorder.Syntax;

namespace Treeorder.Features.Contract;

/// <summary>What a feature is opened with. The features of one set load each file once.</summary>
internal sealed class FeatureSetup
{
    private readonly string? fallbackDirectory;
    private readonly Dictionary<(Type, string), object> loaded;

    public FeatureSetup(
        FeatureLine line,
        SparseWeights weights,
        string? fallbackDirectory,
        Dictionary<(Type, string), object> loaded
    )
    {
        this.fallbackDirectory = fallbackDirectory;
        this.loaded = loaded;
        Line = line;
        Weights = weights;
        Columns = new TreeColumns(Enum.Parse<TagColumn>(line.Choice("tags"), ignoreCase: true), line.Flag("subtypes"));
        string[] parses = Paths("parses");
        Parses = parses.Length == 0 ? null : Shared(string.Join(',', parses), _ => new ParseIndex(parses));
        SkipsMissing = line.Choice("missing") == "skip";
    }

    public FeatureLine Line { get; }
    public SparseWeights Weights { get; }
    public ParseIndex? Parses { get; }
    public bool SkipsMissing { get; }
    public TreeColumns Columns { get; private set; }

    public string[] Paths(string key) => Line.Paths(key, fallbackDirectory);

    public string Path(string key) =>
        Paths(key) is [string path] ? path : throw Line.Error($"{key}= must name one file");

    public T Shared<T>(string path, Func<string, T> load)
        where T : class
    {
        if (!loaded.TryGetValue((typeof(T), path), out object? file))
        {
            file = load(path);
            loaded[(typeof(T), path)] = file;
        }
        return (T)file;
    }

    /// <summary>A trained model needs the columns that it was trained on.</summary>
    public void UseColumnsOfModel(TreeColumns trained)
    {
        bool asksOtherTags = Columns.Tags != TagColumn.Auto && Columns.Tags != trained.Tags;
        bool asksOtherLabels = Line.Has("subtypes") && Columns.Subtypes != trained.Subtypes;
        if (asksOtherTags || asksOtherLabels)
        {
            throw Line.Error($"its model was trained with {trained.AsOptions()}; drop these options or train it again");
        }
        Columns = trained;
    }
}
