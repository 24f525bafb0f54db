namespace Treeorder.Features;

/// <summary>A sparse name that has fired in a sentence. Feature is an index into the set's features.</summary>
public sealed record SparseFeature(string Name, int Feature, float Weight);
