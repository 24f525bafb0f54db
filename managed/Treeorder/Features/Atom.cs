using Treeorder.Files;

namespace Treeorder.Features;

/// <summary>One encoded part of a sparse name. Weights are found by the parts' hashes, without building the name.</summary>
internal readonly struct Atom(string encoded)
{
    public string Text { get; } = encoded;
    public ulong Hash { get; } = Hashing.Of(encoded);

    public static Atom Of(string text) => new(SparseName.Encode(text));

    public static ulong Key(ReadOnlySpan<Atom> parts)
    {
        ulong key = 0;
        foreach (Atom part in parts)
        {
            key = Hashing.Mix(key, part.Hash);
        }
        return key;
    }
}
