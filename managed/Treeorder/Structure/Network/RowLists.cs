using System.Runtime.CompilerServices;

namespace Treeorder.Structure.Network;

/// <summary>For each word, or each pair, the table rows of its features.</summary>
internal sealed class RowLists
{
    // 2^64 over the golden ratio: multiplying by it spreads neighbouring rows over the whole range.
    private const ulong Spread = 0x9E3779B97F4A7C15;

    private int[] rows = [];
    private int[] starts = [0];

    public int Count { get; private set; }

    public ReadOnlySpan<int> this[int item]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => rows.AsSpan(starts[item], starts[item + 1] - starts[item]);
    }

    /// <summary>Empties the lists, and makes room.</summary>
    public void Reset(int items, int mostRows)
    {
        Count = 0;
        rows = Kernels.Reserve(rows, mostRows);
        starts = Kernels.Reserve(starts, items + 1);
    }

    /// <summary>Adds an item with those of the rows that are known. They count from 1, as a vocabulary gives them.</summary>
    public void Add(ReadOnlySpan<int> found)
    {
        int end = starts[Count];
        foreach (int row in found)
        {
            // Writing first and then moving on needs no branch, and this one could not be predicted.
            rows[end] = row - 1;
            end += row > 0 ? 1 : 0;
        }
        Count++;
        starts[Count] = end;
    }

    /// <summary>
    /// Copies the lists without a share of the rows, which the salt picks. A row is dropped throughout the sentence,
    /// or its pairs would still find it in each other.
    /// </summary>
    public void CopyThinned(RowLists whole, float dropout, ulong salt)
    {
        ulong threshold = (ulong)(dropout * (double)ulong.MaxValue);
        Reset(whole.Count, whole.starts[whole.Count]);
        Count = whole.Count;
        int[] kept = rows;
        int end = 0;
        for (int item = 0; item < whole.Count; item++)
        {
            foreach (int row in whole[item])
            {
                kept[end] = row;
                end += ((uint)row ^ salt) * Spread >= threshold ? 1 : 0;
            }
            starts[item + 1] = end;
        }
    }
}
