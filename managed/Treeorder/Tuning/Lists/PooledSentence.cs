using System.IO.Hashing;
using System.Runtime.InteropServices;
using Treeorder.Files;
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
    // An n-best list has six significant digits, so equal sums may differ there by a unit of the last, or by two.
    private const double RelativeRoundingError = 2e-5;

    private readonly HashSet<ulong> seen = [];
    private readonly Dictionary<ulong, int> rowByHash = [];
    private readonly List<float> dense = [];
    private readonly List<BleuStats> stats = [];
    private readonly List<ChrfStats> chrfStats = [];
    private readonly List<float> tokens = [];
    private readonly List<int> rowOf = [];
    private readonly List<int> rowParents = [];
    private readonly List<int> rowStarts = [0];
    private readonly List<SparseValue> entries = [];
    private double[]? firstDense;
    private SparseValue[]? firstSparse;

    // The first new row of the list that is being read. Its later rows are stored as differences from this one.
    private (int Row, SparseValue[] Values)? parent;

    public int Count => stats.Count;

    /// <summary>The dense feature values, one hypothesis after another.</summary>
    public ReadOnlySpan<float> Dense => CollectionsMarshal.AsSpan(dense);

    public ReadOnlySpan<BleuStats> Stats => CollectionsMarshal.AsSpan(stats);

    /// <summary>The chrF counts of each hypothesis; empty unless the pool is for chrF.</summary>
    public ReadOnlySpan<ChrfStats> ChrfStats => CollectionsMarshal.AsSpan(chrfStats);

    /// <summary>The number of tokens that the decoder wrote for each hypothesis.</summary>
    public ReadOnlySpan<float> Tokens => CollectionsMarshal.AsSpan(tokens);

    public ReadOnlySpan<int> RowOf => CollectionsMarshal.AsSpan(rowOf);

    public SparseRows Rows =>
        new(
            CollectionsMarshal.AsSpan(rowParents),
            CollectionsMarshal.AsSpan(rowStarts),
            CollectionsMarshal.AsSpan(entries)
        );

    /// <summary>
    /// Returns the row with these values, adding it if it is new. The values may be unsorted or repeated, and are
    /// overwritten.
    /// </summary>
    public int InternRow(Span<SparseValue> values)
    {
        values = SortAndMerge(values);
        ulong hash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values));
        if (rowByHash.TryGetValue(hash, out int known))
        {
            return known;
        }
        int row = rowParents.Count;
        firstSparse ??= values.ToArray();
        SparseRows.Combine(values, -1, parent?.Values ?? firstSparse, entries);
        rowParents.Add(parent?.Row ?? SparseRows.NoParent);
        rowStarts.Add(entries.Count);
        rowByHash[hash] = row;
        parent ??= (row, values.ToArray());
        return row;
    }

    public SentenceStats StatsOf(int hypothesis) =>
        new(stats[hypothesis], chrfStats.Count == 0 ? null : chrfStats[hypothesis]);

    /// <summary>Adds a hypothesis, unless another has the same dense values, sparse values and metric counts.</summary>
    /// <param name="values">The dense feature values.</param>
    /// <param name="row">The row of the sparse feature values.</param>
    /// <param name="counts">The metric counts. Either all hypotheses have chrF's counts, or none has.</param>
    /// <param name="tokenCount">The number of the decoder's tokens, if they are not the words that BLEU counts.</param>
    public void Add(ReadOnlySpan<double> values, int row, in SentenceStats counts, int? tokenCount = null)
    {
        BleuStats words = counts.Bleu;
        ulong denseHash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values), seed: row);
        ulong countsHash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes<int>(words));
        if (counts.Chrf is { } characters)
        {
            countsHash = Hashing.Mix(countsHash, XxHash3.HashToUInt64(MemoryMarshal.AsBytes<int>(characters)));
        }
        if (!seen.Add(Hashing.Mix(denseHash, countsHash)))
        {
            return;
        }
        firstDense ??= values.ToArray();
        for (int i = 0; i < values.Length; i++)
        {
            dense.Add((float)(values[i] - firstDense[i]));
        }
        stats.Add(words);
        if (counts.Chrf is { } chrf)
        {
            chrfStats.Add(chrf);
        }
        tokens.Add(tokenCount ?? words.Length);
        rowOf.Add(row);
    }

    /// <summary>Whether a dense value differs between the hypotheses by more than rounding explains.</summary>
    public bool Varies(int column)
    {
        if (firstDense is null)
        {
            return false;
        }
        double noise = RelativeRoundingError * Math.Abs(firstDense[column]);
        for (int at = column; at < dense.Count; at += firstDense.Length)
        {
            if (Math.Abs(dense[at]) > noise)
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>Ends an n-best list and frees spare capacity. The rows of the next list get a new parent.</summary>
    public void EndList()
    {
        parent = null;
        dense.TrimExcess();
        stats.TrimExcess();
        chrfStats.TrimExcess();
        tokens.TrimExcess();
        entries.TrimExcess();
    }

    private static Span<SparseValue> SortAndMerge(Span<SparseValue> values)
    {
        // The values sort several times faster as 64-bit integers than through a comparer; the id is the high half.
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
                values[kept] = new SparseValue(id, sum);
                kept++;
            }
        }
        return values[..kept];
    }
}
