using Treeorder.Decoding;
using Treeorder.Features;
using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Tuning;

/// <summary>The moses.ini being tuned: its weights as n-best lists show them, and copies of it with other weights.</summary>
internal sealed class TunedIni(MosesIni ini)
{
    public Dictionary<string, double> StartingSparse { get; } = ini.ReadSparseWeights();

    /// <summary>Our features whose sparse values the tuner recomputes.</summary>
    public static IEnumerable<IniFeature> SparseFeatures(MosesIni ini) =>
        ini.Features.Where(feature =>
            FeatureCatalog.Find(feature.Type) is { HasSparse: true }
            && feature["tuneable"]?.ToLowerInvariant() is not ("false" or "0" or "no")
        );

    /// <summary>The starting weights of the lists' features. Moses gives 1 to a feature that has none.</summary>
    public NamedWeights Start(IReadOnlyList<DenseFeature> layout)
    {
        var dense = new OrderedDictionary<string, double[]>();
        foreach ((string name, _, int count) in layout)
        {
            double[] all = AllWeights(name, count);
            dense[name] = [.. TunedPlaces(name, all.Length).Select(place => all[place])];
            if (dense[name].Length != count)
            {
                throw new InputException(
                    ini.Name,
                    ini.WeightLine(name),
                    $"{Quote.Short(name)} has {dense[name].Length} weights, and {count} values in the decoder's n-best list"
                );
            }
        }
        return new NamedWeights(dense, StartingSparse);
    }

    /// <summary>Writes the ini, and its sparse weights if it has any. A folded one keeps our sparse names out of n-best lists.</summary>
    public void Write(string path, string sparsePath, NamedWeights weights, bool folded, string? comment = null)
    {
        MosesIni copy = ini.Copy();
        foreach ((string name, double[] values) in weights.Dense)
        {
            double[] all = copy.Weights[name] = AllWeights(name, values.Length);
            foreach ((int place, double value) in TunedPlaces(name, all.Length).Zip(values))
            {
                all[place] = value;
            }
        }
        if (folded)
        {
            SparseFeatures(copy).ToList().ForEach(feature => feature["named"] = "false");
            Array.ForEach(DecoderFlags.InputAndOutput, section => copy.SetSection(section));
        }
        if (weights.Sparse.Count > 0)
        {
            WeightsFile.WriteSparse(sparsePath, weights.Sparse);
        }
        copy.SetSparseWeightFile(weights.Sparse.Count > 0 ? sparsePath : null);
        copy.Write(path, comment);
    }

    private string[]? Components(string name) => ini.Feature(name)?["tuneable-components"]?.Split(',');

    private double[] AllWeights(string name, int listed) =>
        [.. ini.Weights.GetValueOrDefault(name) ?? Enumerable.Repeat(1.0, Components(name)?.Length ?? listed)];

    private IEnumerable<int> TunedPlaces(string name, int count) =>
        Enumerable
            .Range(0, count)
            .Where(place => Components(name)?.ElementAtOrDefault(place) is not ("0" or "false" or "no"));
}
