namespace Treeorder.Tuning;

/// <summary>The starting sparse weights, in groups: a group is the feature whose name stands before the first '_'.</summary>
internal sealed class SparsePrior(Dictionary<string, double> weights)
{
    public string[] Groups { get; } =
    [
        .. weights
            .Where(weight => weight.Value != 0)
            .Select(weight => GroupOf(weight.Key))
            .Distinct()
            .Order(StringComparer.Ordinal),
    ];

    public static string GroupOf(string name) => name.Split('_', 2)[0];

    /// <summary>A name that has no prior gets weight 0, in group 0.</summary>
    public (int Group, double Weight) Find(string name) =>
        weights.GetValueOrDefault(name) is not 0 and double weight
            ? (Array.IndexOf(Groups, GroupOf(name)), weight)
            : default;

    public Dictionary<string, double> Scaled(double[] scales) =>
        weights
            .Where(weight => weight.Value != 0)
            .ToDictionary(weight => weight.Key, weight => weight.Value * scales[Find(weight.Key).Group]);
}
