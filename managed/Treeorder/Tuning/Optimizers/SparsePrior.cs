namespace Treeorder.Tuning.Optimizers;

/// <summary>The starting sparse weights, in groups: a group is the feature whose name stands before the first '_'.</summary>
internal sealed class SparsePrior
{
    private readonly Dictionary<string, double> weights;

    public SparsePrior(Dictionary<string, double> start)
    {
        weights = start.Where(weight => weight.Value != 0).ToDictionary();
        Groups = [.. weights.Keys.Select(GroupOf).Distinct().Order(StringComparer.Ordinal)];
    }

    public string[] Groups { get; }

    public static string GroupOf(string name) => name.Split('_', 2)[0];

    /// <summary>A name that has no prior gets weight 0, in group 0.</summary>
    public (int Group, double Weight) Find(string name) =>
        weights.TryGetValue(name, out double weight) ? (Array.IndexOf(Groups, GroupOf(name)), weight) : default;

    public Dictionary<string, double> Scaled(double[] scales) =>
        weights.ToDictionary(weight => weight.Key, weight => weight.Value * scales[Find(weight.Key).Group]);
}
