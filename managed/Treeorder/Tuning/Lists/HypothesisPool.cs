using System.Runtime.InteropServices;
using Treeorder.Files;
using Treeorder.Lexical;
using Treeorder.Metrics;
using Treeorder.Moses;

namespace Treeorder.Tuning.Lists;

/// <summary>The hypotheses of every n-best list so far, by sentence.</summary>
internal sealed class HypothesisPool
{
    private const int MaxDescriptionLength = 400;

    private DenseFeature[]? layout;
    private string layoutSource = "";

    /// <summary>
    /// The names of dense features. They are needed for a name with a '_', which Moses' rule would take for a sparse
    /// one.
    /// </summary>
    public IReadOnlyList<string> DenseNames { get; init; } = [];

    /// <summary>The metric to maximise. BLEU's counts are kept for either metric.</summary>
    public Metric Metric { get; init; }

    /// <summary>The scoring settings of the references that the lists were scored against.</summary>
    public Scoring Scoring { get; private set; } = new();

    public List<PooledSentence> Sentences { get; } = [];

    public NameTable SparseNames { get; } = new();

    public IReadOnlyList<DenseFeature> Layout => layout ?? [];

    public int DenseCount => Layout.Sum(feature => feature.Count);

    public int Count => Sentences.Sum(sentence => sentence.Count);

    public PooledSentence this[int sentence]
    {
        get
        {
            while (Sentences.Count <= sentence)
            {
                Sentences.Add(new PooledSentence());
            }
            return Sentences[sentence];
        }
    }

    /// <summary>Sets the dense features from the first list, and checks that later lists have the same.</summary>
    public void UseLayout(IReadOnlyList<DenseFeature> features, string file)
    {
        if (layout is null)
        {
            layout = [.. features];
            layoutSource = file;
        }
        else if (!layout.SequenceEqual(features))
        {
            throw new InputException(
                file,
                $"has the dense features {Describe(features)}, and {layoutSource} has {Describe(layout)}"
            );
        }
    }

    public void AddNBest(string path, References references, SparseRescorer? rescorer = null)
    {
        using var reader = new NBestReader(path, SparseNames, DenseNames);
        var sparse = new List<SparseValue>();
        PooledSentence? previous = null;
        SentenceScorer? scorer = null;
        Scoring = references.Scoring;
        while (reader.Read())
        {
            if (previous is null)
            {
                UseLayout(reader.Layout, reader.Name);
            }
            if (reader.Sentence >= references.Count)
            {
                throw reader.Error(
                    $"sentence {reader.Sentence} (counted from 0) has no reference: {references.Name} has {references.Count} lines"
                );
            }
            PooledSentence sentence = this[reader.Sentence];
            if (scorer is null || sentence != previous)
            {
                previous?.EndList();
                previous = sentence;
                scorer = references.Scorer(reader.Sentence, Metric);
            }
            sparse.Clear();
            sparse.AddRange(reader.Sparse);
            int row = rescorer?.InternRow(reader, sentence, sparse)
                ?? sentence.InternRow(CollectionsMarshal.AsSpan(sparse));
            int? tokens = Scoring.Tokenizer == BleuTokenizer.None ? null : CountTokens(reader.Text);
            sentence.Add(reader.Dense, row, scorer.Score(reader.Text), tokens);
        }
        previous?.EndList();
    }

    /// <summary>
    /// Adds an empty translation for each sentence that no list has, so that its reference still counts. Returns the
    /// indices of those sentences.
    /// </summary>
    public int[] FillGaps(References references)
    {
        int[] absent = [.. Enumerable.Range(0, references.Count).Where(sentence => this[sentence].Count == 0)];
        foreach (int sentence in absent)
        {
            SentenceStats empty = references.Scorer(sentence, Metric).Score("");
            this[sentence].Add(new double[DenseCount], this[sentence].InternRow([]), empty);
        }
        return absent;
    }

    /// <summary>Whether a dense value differs between two hypotheses of any sentence. If not, its weight cannot be tuned.</summary>
    public bool Varies(int column) => Sentences.Exists(sentence => sentence.Varies(column));

    /// <summary>The score of the hypotheses that these weights choose; the earlier wins a tie.</summary>
    public CorpusScore Choose(NamedWeights weights)
    {
        double[] dense = [.. Layout.SelectMany(feature => weights.Dense[feature.Name])];
        double[] sparse =
        [
            .. Enumerable.Range(0, SparseNames.Count).Select(id => weights.Sparse.GetValueOrDefault(SparseNames[id])),
        ];
        return CorpusScore.Of(Sentences.Select(sentence => sentence.StatsOf(Best(sentence, dense, sparse))), Scoring);
    }

    private static int CountTokens(ReadOnlySpan<char> text)
    {
        int count = 0;
        foreach (Range token in text.SplitAny(Tokens.Separators))
        {
            count += text[token].IsEmpty ? 0 : 1;
        }
        return count;
    }

    // Computes in doubles, since these weights are not normalised and may be of any size.
    private static int Best(PooledSentence sentence, double[] denseWeights, double[] sparseWeights)
    {
        SparseRows rows = sentence.Rows;
        double[] rowScores = new double[rows.Count];
        for (int row = 0; row < rows.Count; row++)
        {
            rowScores[row] = rows.Parents[row] == SparseRows.NoParent ? 0 : rowScores[rows.Parents[row]];
            foreach ((int id, float value) in rows.Stored(row))
            {
                rowScores[row] += sparseWeights[id] * value;
            }
        }
        return Enumerable.Range(0, sentence.Count).MaxBy(Score);

        double Score(int hypothesis)
        {
            ReadOnlySpan<float> values = sentence.Dense.Slice(hypothesis * denseWeights.Length, denseWeights.Length);
            double score = 0;
            for (int i = 0; i < values.Length; i++)
            {
                score += denseWeights[i] * values[i];
            }
            return score + rowScores[sentence.RowOf[hypothesis]];
        }
    }

    private static string Describe(IEnumerable<DenseFeature> features) =>
        Quote.Short(
            string.Join(' ', features.Select(feature => $"{feature.Name}({feature.Count})")),
            MaxDescriptionLength
        );
}
