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
        ini.Features.Where(feature => FeatureCatalog.Find(feature.Type) is { HasSparse: true } && feature.IsTuneable);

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
            double[] all = AllWeights(name, values.Length);
            foreach ((int place, double value) in TunedPlaces(name, all.Length).Zip(values))
            {
                all[place] = value;
            }
            copy.Weights[name] = all;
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

    private double[] AllWeights(string name, int listed)
    {
        int scores = ini.Feature(name)?.TuneableComponents?.Length ?? listed;
        return [.. ini.Weights.GetValueOrDefault(name) ?? Enumerable.Repeat(1.0, scores)];
    }

    // A list may hold a feature that the ini lacks, or does not tune, when another decoder wrote it.
    private int[] TunedPlaces(string name, int scores) =>
        ini.Feature(name) is { IsTuneable: true } feature
            ? feature.TunedPlaces(scores)
            : [.. Enumerable.Range(0, scores)];
}
