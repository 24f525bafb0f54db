using Treeorder.Metrics;
using Treeorder.Moses;
using Treeorder.Tuning.Lists;

namespace Treeorder.Tuning.Optimizers;

/// <summary>
/// Weights as the tuner holds them. A sparse weight is its starting value (the prior) times one scale for its group,
/// plus an offset. The columns are the dense weights and then those scales. The offsets are indexed by the id of the
/// sparse name.
/// </summary>
internal sealed record TunedWeights(double[] Columns, double[] Offsets);

/// <summary>Turns a pool into a tuning problem, and maps weights to that problem's vectors and back.</summary>
internal sealed class WeightSpace
{
    // An offset whose feature varies in only one sentence could only overfit that sentence.
    private const int MinSentences = 2;

    private const int NoPlace = -1;

    // Multiples of the golden ratio fall evenly between 0 and 1, so adding them before rounding leaves no bias over a
    // corpus.
    private const double GoldenRatio = 0.6180339887498949;

    private readonly HypothesisPool pool;
    private readonly (int Group, double Weight)[] priors;
    private readonly int denseCount;
    private readonly int groupCount;
    private readonly double[] units;

    // A weight vector holds first these columns, and then the offsets of these sparse ids.
    private readonly int[] varying;
    private readonly int[] offsetIds;

    /// <param name="pool">The pooled n-best lists.</param>
    /// <param name="prior">The starting sparse weights.</param>
    /// <param name="offsets">Whether sparse weights may differ from their scaled prior.</param>
    /// <param name="threads">The number of threads, which does not affect the result.</param>
    /// <param name="decodedLength">
    /// For a fit between decodings, the length ratio of the decoding that it starts from. The trust-region step sets
    /// the length separately, so BLEU's reference lengths are scaled to make that ratio count as right. Otherwise the
    /// fit would distort every weight to gain a few words.
    /// </param>
    public WeightSpace(HypothesisPool pool, SparsePrior prior, bool offsets, int threads, double? decodedLength = null)
    {
        this.pool = pool;
        denseCount = pool.DenseCount;
        groupCount = prior.Groups.Length;
        priors = [.. Enumerable.Range(0, pool.SparseNames.Count).Select(id => prior.Find(pool.SparseNames[id]))];
        float[][] priorScores = [.. pool.Sentences.Select(PriorScores)];
        units = Units(priorScores, byEvents: decodedLength is not null);
        double referenceScale = decodedLength is > 0 and double ratio ? ratio : 1;
        // A value that varies only by rounding has a tiny unit, and so would take nearly all of the weights' norm.
        varying =
        [
            .. Enumerable
                .Range(0, units.Length)
                .Where(column => units[column] > 0 && (column >= denseCount || pool.Varies(column))),
        ];

        int[] sentences = offsets ? CountSentences() : new int[priors.Length];
        int minSentences = Math.Min(MinSentences, pool.Sentences.Count);
        offsetIds = [.. Enumerable.Range(0, sentences.Length).Where(id => sentences[id] >= minSentences)];
        int[] places = OffsetPlaces();

        TuningMetric metric = pool.Metric == Metric.Chrf ? new ChrfMetric() : new BleuMetric(pool.Scoring);
        var lists = new CandidateList[pool.Sentences.Count];
        Parallel.For(0, lists.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, index =>
        {
            PooledSentence sentence = pool.Sentences[index];
            int[] stats = metric.CountsOf(sentence, referenceScale, rounding: index * GoldenRatio % 1);
            lists[index] = new CandidateList(
                stats,
                sentence.Tokens.ToArray(),
                DenseOf(sentence, priorScores[index]),
                SparseOf(sentence, places)
            );
        });
        float[] shares = Array.ConvertAll(offsetIds, id => (float)sentences[id] / lists.Length);
        Problem = new TuningProblem(lists, metric, varying.Length, shares, threads);
    }

    public TuningProblem Problem { get; }

    /// <summary>
    /// Converts weights to a vector. Its norm is arbitrary, and is chosen to keep any weights within a float's range.
    /// </summary>
    public float[] ToVector(TunedWeights weights)
    {
        double[] vector =
        [
            .. varying.Select(column => weights.Columns[column] * units[column]),
            .. offsetIds.Select(id => weights.Offsets[id]),
        ];
        double largest = vector.Select(Math.Abs).DefaultIfEmpty().Max();
        return Array.ConvertAll(vector, value => largest > 0 ? (float)(value / largest) : 0);
    }

    /// <summary>
    /// Converts a vector to weights whose varying dense part has the given L1 norm. The other columns keep their
    /// previous weights.
    /// </summary>
    public TunedWeights FromVector(float[] vector, TunedWeights previous, double norm)
    {
        double now = varying.Select((column, i) => column < denseCount ? Math.Abs(vector[i] / units[column]) : 0).Sum();
        double scale = now > 0 ? norm / now : 1;
        var weights = new TunedWeights([.. previous.Columns], new double[priors.Length]);
        foreach ((int place, int column) in varying.Index())
        {
            weights.Columns[column] = scale * vector[place] / units[column];
        }
        foreach ((int index, float offset) in vector[varying.Length..].Index())
        {
            weights.Offsets[offsetIds[index]] = scale * offset;
        }
        return weights;
    }

    private int[] OffsetPlaces()
    {
        int[] places = new int[priors.Length];
        Array.Fill(places, NoPlace);
        foreach ((int index, int id) in offsetIds.Index())
        {
            places[id] = varying.Length + index;
        }
        return places;
    }

    // Computes each group's score under the prior, for each sparse row.
    private float[] PriorScores(PooledSentence sentence)
    {
        SparseRows rows = sentence.Rows;
        float[] scores = new float[rows.Count * groupCount];
        for (int row = 0; groupCount > 0 && row < rows.Count; row++)
        {
            Span<float> ofRow = scores.AsSpan(row * groupCount, groupCount);
            if (rows.Parents[row] != SparseRows.NoParent)
            {
                scores.AsSpan(rows.Parents[row] * groupCount, groupCount).CopyTo(ofRow);
            }
            foreach ((int id, float value) in rows.Stored(row))
            {
                ofRow[priors[id].Group] += (float)(priors[id].Weight * value);
            }
        }
        return scores;
    }

    private void CopyColumn(PooledSentence sentence, float[] priorScores, int column, double scale, Span<float> values)
    {
        ReadOnlySpan<float> dense = sentence.Dense;
        ReadOnlySpan<int> rowOf = sentence.RowOf;
        int group = column - denseCount;
        for (int i = 0; i < values.Length; i++)
        {
            float value = group < 0 ? dense[(i * denseCount) + column] : priorScores[(rowOf[i] * groupCount) + group];
            values[i] = (float)(scale * value);
        }
    }

    private double[] Units(float[][] priorScores, bool byEvents)
    {
        var moments = new ColumnMoments[denseCount + groupCount];
        float[] buffer = new float[pool.Sentences.Max(sentence => sentence.Count)];
        foreach ((int index, PooledSentence sentence) in pool.Sentences.Index())
        {
            Span<float> values = buffer.AsSpan(0, sentence.Count);
            for (int column = 0; column < moments.Length; column++)
            {
                CopyColumn(sentence, priorScores[index], column, 1, values);
                moments[column].Add(values);
            }
        }
        return Array.ConvertAll(moments, column => byEvents ? column.EventSize : column.Deviation);
    }

    // Counts, for each sparse name, the sentences in which its value varies.
    private int[] CountSentences()
    {
        int[] counts = new int[priors.Length];
        var lastSeen = new PooledSentence?[priors.Length];
        foreach (PooledSentence sentence in pool.Sentences)
        {
            foreach ((int id, _) in sentence.Rows.Entries)
            {
                if (lastSeen[id] != sentence)
                {
                    lastSeen[id] = sentence;
                    counts[id]++;
                }
            }
        }
        return counts;
    }

    private float[] DenseOf(PooledSentence sentence, float[] priorScores)
    {
        float[] dense = new float[varying.Length * sentence.Count];
        foreach ((int place, int column) in varying.Index())
        {
            Span<float> values = dense.AsSpan(place * sentence.Count, sentence.Count);
            CopyColumn(sentence, priorScores, column, 1 / units[column], values);
        }
        return dense;
    }

    private SparsePart SparseOf(PooledSentence sentence, int[] places)
    {
        if (offsetIds.Length == 0)
        {
            return SparsePart.None;
        }
        SparseRows rows = sentence.Rows;
        int[] starts = new int[rows.Count + 1];
        var entries = new SparseValue[rows.Entries.Length];
        int count = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            foreach ((int id, float value) in rows.Stored(row))
            {
                if (places[id] != NoPlace)
                {
                    entries[count] = new SparseValue(places[id], value);
                    count++;
                }
            }
            starts[row + 1] = count;
        }
        return new SparsePart(sentence.RowOf.ToArray(), rows.Parents.ToArray(), starts, entries);
    }
}
