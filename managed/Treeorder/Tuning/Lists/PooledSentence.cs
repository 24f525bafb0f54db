using System.IO.Hashing;
using System.Runtime.InteropServices;
using Treeorder.Metrics;
using Treeorder.Moses;

namespace Treeorder.Tuning.Lists;

/// <summary>
/// The distinct hypotheses of one sentence. Only differences within a sentence matter, so values are
/// kept as differences from its first hypothesis: that empties most of a sparse row, and turns a
/// feature that never varies into exact zeros. Hypotheses with equal sparse values share one row.
/// </summary>
internal sealed class PooledSentence
{
    private readonly HashSet<(ulong Dense, ulong Stats, int Row)> seen = [];
    private readonly Dictionary<ulong, int> rowByHash = [];
    private readonly List<float> dense = [];
    private readonly List<BleuStats> stats = [];
    private readonly List<int> rowOf = [],
        rowStarts = [0];
    private readonly List<SparseValue> entries = [];
    private double[]? firstDense;
    private SparseValue[]? firstSparse;

    public int Count => stats.Count;

    public int RowCount => rowStarts.Count - 1;

    /// <summary>One hypothesis after another.</summary>
    public ReadOnlySpan<float> Dense => CollectionsMarshal.AsSpan(dense);

    public ReadOnlySpan<BleuStats> Stats => CollectionsMarshal.AsSpan(stats);

    public ReadOnlySpan<int> RowOf => CollectionsMarshal.AsSpan(rowOf);

    public ReadOnlySpan<SparseValue> Entries => CollectionsMarshal.AsSpan(entries);

    public ReadOnlySpan<SparseValue> Row(int row) => Entries[rowStarts[row]..rowStarts[row + 1]];

    /// <summary>The row that holds these values. They may come in any order and with repeats, and are overwritten.</summary>
    public int InternRow(Span<SparseValue> values)
    {
        values = SortAndMerge(values);
        ulong hash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values));
        if (!rowByHash.TryGetValue(hash, out int row))
        {
            AppendDifference(values, firstSparse ??= values.ToArray());
            rowByHash[hash] = row = RowCount;
            rowStarts.Add(entries.Count);
        }
        return row;
    }

    /// <summary>False for a duplicate: equal in dense values, sparse values and BLEU counts.</summary>
    public bool Add(ReadOnlySpan<double> values, int row, in BleuStats counts)
    {
        if (
            !seen.Add(
                (
                    XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values)),
                    XxHash3.HashToUInt64(MemoryMarshal.AsBytes<int>(counts)),
                    row
                )
            )
        )
        {
            return false;
        }
        firstDense ??= values.ToArray();
        for (int i = 0; i < values.Length; i++)
        {
            dense.Add((float)(values[i] - firstDense[i]));
        }
        stats.Add(counts);
        rowOf.Add(row);
        return true;
    }

    private static Span<SparseValue> SortAndMerge(Span<SparseValue> values)
    {
        // As whole numbers they sort several times faster than through a comparer; the id is the high half.
        MemoryMarshal.Cast<SparseValue, long>(values).Sort();
        int kept = 0;
        for (int i = 0; i < values.Length; )
        {
            int id = values[i].Id;
            float sum = 0;
            for (; i < values.Length && values[i].Id == id; i++)
            {
                sum += values[i].Value;
            }
            if (sum != 0)
            {
                values[kept++] = new SparseValue(id, sum);
            }
        }
        return values[..kept];
    }

    private void AppendDifference(ReadOnlySpan<SparseValue> ours, ReadOnlySpan<SparseValue> first)
    {
        for (int i = 0, j = 0; i < ours.Length || j < first.Length; )
        {
            if (SparseValue.NextDifference(ours, ref i, first, ref j) is { Value: not 0 } difference)
            {
                entries.Add(difference);
            }
        }
    }
}
