namespace Treeorder.Features;

/// <summary>A sparse name that has fired in a sentence. Feature is an index into the set's features.</summary>
public sealed record SparseFeature(string Name, int Feature, float Weight);

/// <summary>Collects what scorers explain. A sentence numbers its sparse names from 0 as they first fire.</summary>
internal sealed class Firings(IReadOnlyList<FeatureSetup> features)
{
    private readonly Dictionary<(int, ulong), int> ids = [];

    /// <summary>The feature that is being asked.</summary>
    public int Feature { get; set; }

    public List<SparseFeature> Names { get; } = [];

    public List<(int Id, int First, int Second)> SparseFired { get; } = [];

    public List<Firing> DenseFired { get; } = [];

    public void Clear()
    {
        SparseFired.Clear();
        DenseFired.Clear();
    }

    /// <summary>The id of a sparse name of the feature. A scorer may keep it.</summary>
    public int Id(params ReadOnlySpan<Atom> parts)
    {
        ulong key = Atom.Key(parts);
        if (!ids.TryGetValue((Feature, key), out int id))
        {
            ids[(Feature, key)] = id = Names.Count;
            string name = string.Join('_', parts.ToArray().Select(part => part.Text).Prepend(features[Feature].Line.Name));
            Names.Add(new SparseFeature(name, Feature, features[Feature].Weights[key]));
        }
        return id;
    }

    public void Sparse(int id, int first, int second) => SparseFired.Add((id, first, second));

    public void Dense(string what, float value, int first, int second, int index = 0) =>
        DenseFired.Add(new Firing(Feature, what, IsSparse: false, value, 0, first, second) { Index = index });
}
