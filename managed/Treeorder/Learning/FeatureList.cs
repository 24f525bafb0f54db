using Treeorder.Files;

namespace Treeorder.Learning;

/// <summary>
/// The indicator features of one example, as hashes. A feature's template is its place in the list, so
/// every example of a classifier must add the same features in the same order.
/// </summary>
internal sealed class FeatureList
{
    private uint[] hashes = new uint[256];
    private int count;

    public ReadOnlySpan<uint> Hashes => hashes.AsSpan(0, count);

    public void Clear() => count = 0;

    public void Add(ulong value)
    {
        if (count == hashes.Length)
        {
            Array.Resize(ref hashes, 2 * count);
        }
        hashes[count] = (uint)Hashing.Mix((ulong)count + 1, value);
        count++;
    }

    public void Add(ulong first, ulong second) => Add(Hashing.Mix(first, second));

    public void Add(ulong first, ulong second, ulong third) => Add(Hashing.Mix(first, second), third);

    public void AddEach(params ReadOnlySpan<ulong> values)
    {
        foreach (ulong value in values)
        {
            Add(value);
        }
    }

    /// <summary>The conjunction of every two values.</summary>
    public void AddPairs(params ReadOnlySpan<ulong> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            AddProducts(values.Slice(i, 1), values[(i + 1)..]);
        }
    }

    /// <summary>The conjunction of each value of one group with each of the other.</summary>
    public void AddProducts(ReadOnlySpan<ulong> firsts, ReadOnlySpan<ulong> seconds)
    {
        foreach (ulong first in firsts)
        {
            foreach (ulong second in seconds)
            {
                Add(first, second);
            }
        }
    }
}
