namespace Treeorder.Features;

/// <summary>Every feature type. A line here is all that the decoders, the tuner and the inspector need.</summary>
internal static class FeatureCatalog
{
    public static IReadOnlyList<FeatureType> Types { get; } =
    [
        DependencySwap.Type,
        DependencyDistortion.Type,
        ReorderingStructure.Type,
        DependencyPath.Type,
        SparseOrientation.Type,
        SwapModelFeature.Type,
        SwapDetails.Type,
    ];

    public static FeatureType? Find(string name) => Types.FirstOrDefault(type => type.Name == name);
}
