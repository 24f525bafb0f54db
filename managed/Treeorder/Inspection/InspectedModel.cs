using Treeorder.Features;
using Treeorder.Features.Contract;
using Treeorder.Features.Scorers;
using Treeorder.Files;
using Treeorder.Inspection.Reading;
using Treeorder.Moses;
using Treeorder.Syntax;

namespace Treeorder.Inspection;

/// <summary>Where the features and their weights come from.</summary>
internal sealed record ModelSettings
{
    public string? Config { get; init; }

    /// <summary>A weights file or another moses.ini, whose weights replace the configuration's.</summary>
    public string? Weights { get; init; }

    /// <summary>Features besides those of the configuration.</summary>
    public IReadOnlyList<FeatureType> Added { get; init; } = [];

    public string? StructureModel { get; init; }

    public string? SwapModel { get; init; }

    public TreeColumns Columns { get; init; } = TreeColumns.Default;

    /// <summary>Whether sentences bring their trees, so that parses= need not be read.</summary>
    public bool HasParses { get; init; } = true;
}

/// <summary>Our features as a decoder would open them, with the weights of all features.</summary>
internal sealed class InspectedModel
{
    private (SourceSentence Source, Sentence Opened)? latest;

    private InspectedModel(FeatureSet set, NamedWeights weights) => (Set, Weights) = (set, weights);

    public FeatureSet Set { get; }

    public NamedWeights Weights { get; }

    /// <summary>The features that the configuration has, which a list decoded with it has in its totals.</summary>
    public IReadOnlyList<string> Configured { get; private init; } = [];

    public InputFormat InputFormat { get; private init; } = InputFormat.Text;

    public static InspectedModel Open(ModelSettings settings)
    {
        MosesIni? ini = settings.Config is null ? null : MosesIni.Read(settings.Config);
        NamedWeights weights = ini is null ? new NamedWeights([], []) : WeightsFile.Of(ini);
        if (settings.Weights is not null)
        {
            NamedWeights given = WeightsFile.ReadAny(settings.Weights);
            given.Dense.ToList().ForEach(weight => weights.Dense[weight.Key] = weight.Value);
            weights = weights with { Sparse = given.Sparse };
        }
        List<IniFeature> ours =
        [
            .. ini?.Features.Where(feature => FeatureCatalog.Find(feature.Type) is not null) ?? [],
        ];
        List<string> lines = [.. ours.Select(feature => LineOf(feature, ini!, settings.HasParses))];
        foreach (FeatureType type in AddedTypes(settings, ours))
        {
            lines.Add(
                LineOf(type, settings)
                    + (
                        settings.HasParses || ours.FirstOrDefault()?["parses"] is not { } parses
                            ? ""
                            : $" parses={parses}"
                    )
            );
            if (type.DenseCount > 0)
            {
                weights.Dense.TryAdd(type.DefaultName, Array.ConvertAll(type.StartingWeights, Rounded));
            }
        }
        FeatureSet set = FeatureSet.Open(
            lines,
            weights.Sparse.Select(weight => KeyValuePair.Create(weight.Key, (float)weight.Value)),
            ini?.Directory
        );
        foreach (FeatureInfo feature in set.Features.Where(feature => feature.DenseCount > 0))
        {
            // Moses gives a feature without weights 1.
            weights.Dense.TryAdd(feature.Name, [.. Enumerable.Repeat(1.0, feature.DenseCount)]);
            if (weights.Dense[feature.Name].Length != feature.DenseCount)
            {
                throw new InputException(
                    settings.Weights ?? settings.Config!,
                    $"{feature.Name} has {feature.DenseCount} scores and {weights.Dense[feature.Name].Length} weights"
                );
            }
        }
        return new InspectedModel(set, weights)
        {
            Configured = [.. ours.Select(feature => feature.Name)],
            InputFormat = ini is null ? InputFormat.Text : InputFormat.Of(ini),
        };
    }

    /// <summary>A float as its digits read, without the noise of widening it.</summary>
    public static double Rounded(float value) => Math.Abs(value) < 1e15 ? (double)(decimal)value : value;

    /// <summary>The same sentence twice in a row is opened once.</summary>
    public Sentence Open(SourceSentence source)
    {
        if (!ReferenceEquals(latest?.Source, source))
        {
            latest = (
                source,
                source.Parse is null
                    ? Set.OpenSentence(source.Tokens, source.Index)
                    : Set.OpenSentence(source.Parse, Ordinal(source))
            );
        }
        return latest!.Value.Opened;
    }

    /// <summary>The weight of a dense value, or null if none is known.</summary>
    public double? DenseWeight(string feature, int component = 0) =>
        Weights.Dense.GetValueOrDefault(feature) is { } values && component < values.Length ? values[component] : null;

    /// <summary>The values of a list's entry that are not ours, with their weights where these are known.</summary>
    public IEnumerable<(string Name, double Value, double? Weight)> OtherTerms(ListedScores listed)
    {
        foreach (DenseFeature dense in listed.Layout.Where(dense => !Set.Features.Any(ours => ours.Name == dense.Name)))
        {
            for (int i = 0; i < dense.Count; i++)
            {
                yield return (
                    dense.Count == 1 ? dense.Name : $"{dense.Name}[{i}]",
                    listed.Dense[dense.Offset + i],
                    DenseWeight(dense.Name, i)
                );
            }
        }
        foreach ((string name, float value) in listed.Sparse.Where(sparse => OwnerOf(sparse.Name) < 0))
        {
            yield return (name, Rounded(value), Weights.Sparse.GetValueOrDefault(name));
        }
    }

    /// <summary>The index of our feature that a sparse name belongs to, or -1.</summary>
    public int OwnerOf(string sparseName)
    {
        ReadOnlySpan<char> feature = sparseName.AsSpan(0, Math.Max(0, sparseName.IndexOf('_')));
        for (int index = 0; index < Set.Features.Count; index++)
        {
            if (feature.SequenceEqual(Set.Features[index].Name))
            {
                return index;
            }
        }
        return -1;
    }

    // The matrices of scores= and oracle= are in step with the feature's own parses=.
    private int Ordinal(SourceSentence source) =>
        Set.Setups.FirstOrDefault(setup => setup.Line.Has("scores") || setup.Line.Has("oracle"))?.Parses is { } index
            ? index.Find(source.Tokens, source.Index)?.Ordinal
                ?? throw new InputException($"sentence {source.Index + 1}: {index.DescribeMiss(source.Tokens)}")
            : source.Index;

    private static IEnumerable<FeatureType> AddedTypes(ModelSettings settings, List<IniFeature> configured)
    {
        List<FeatureType> types = [.. settings.Added];
        if (types.Count == 0 && configured.Count == 0)
        {
            types.AddRange(DependencySwap.Type, DependencyDistortion.Type);
        }
        types.AddRange(settings.StructureModel is null ? [] : [ReorderingStructure.Type]);
        types.AddRange(settings.SwapModel is null ? [] : [SwapModelFeature.Type]);
        return types.Distinct().Where(type => !configured.Exists(feature => feature.Type == type.Name));
    }

    private static string LineOf(IniFeature feature, MosesIni ini, bool hasParses)
    {
        feature["name"] = feature.Name;
        if (hasParses && feature["scores"] is null && feature["oracle"] is null)
        {
            feature["parses"] = null;
        }
        try
        {
            _ = FeatureCatalog.Parse(feature.ToString());
            return feature.ToString();
        }
        catch (InputException error)
        {
            throw new InputException(ini.Name, feature.Line, error.Message);
        }
    }

    private static string LineOf(FeatureType type, ModelSettings settings)
    {
        string? model =
            type == ReorderingStructure.Type ? settings.StructureModel ?? settings.SwapModel
            : type.NeedsSwapModel ? settings.SwapModel
            : null;
        if (model is null)
        {
            return $"{type.Name} name={type.DefaultName} "
                + $"tags={settings.Columns.Tags} subtypes={settings.Columns.Subtypes}".ToLowerInvariant();
        }
        string? path = Array.Find([model, Path.GetRelativePath(".", model)], candidate =>
            !candidate.AsSpan().ContainsAny(" \t,")
        );
        return $"{type.Name} name={type.DefaultName} model="
            + (
                path
                ?? throw new InputException(
                    Quote.Short(model),
                    "a feature cannot name a path that holds a space or a comma; move the file or link to it"
                )
            );
    }
}
