using System.Runtime.InteropServices;
using Treeorder.Files;
using Treeorder.Lexical;
using Treeorder.Metrics;
using Treeorder.Moses;

namespace Treeorder.Tuning.Lists;

/// <summary>The hypotheses of every n-best list so far, by sentence.</summary>
internal sealed class HypothesisPool
{
    private DenseFeature[]? layout;
    private string layoutSource = "";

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

    /// <summary>The first list settles the dense features, and the others must agree.</summary>
    public void UseLayout(IReadOnlyList<DenseFeature> features, string file)
    {
        if (layout is null)
        {
            (layout, layoutSource) = ([.. features], file);
        }
        else if (!layout.SequenceEqual(features))
        {
            throw new InputException(
                file,
                $"has the dense features {Describe(features)}, and {layoutSource} has {Describe(layout)}"
            );
        }
    }

    /// <summary>Pools an n-best list, and returns the BLEU counts of each sentence's first hypothesis; null where it has none.</summary>
    public BleuStats?[] AddNBest(string path, References references, SparseRescorer? rescorer = null)
    {
        using var reader = new NBestReader(path, SparseNames);
        var firsts = new BleuStats?[references.Count];
        var sparse = new List<SparseValue>();
        for (bool first = true; reader.Read(); first = false)
        {
            if (first)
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
            BleuStats stats = references.Bleu(reader.Sentence, reader.Text);
            firsts[reader.Sentence] ??= stats;
            sparse.Clear();
            sparse.AddRange(reader.Sparse);
            sentence.Add(
                reader.Dense,
                rescorer?.InternRow(reader, sentence, sparse) ?? sentence.InternRow(CollectionsMarshal.AsSpan(sparse)),
                stats
            );
        }
        return firsts;
    }

    /// <summary>Gives a sentence that no list has an empty translation, so that its reference still counts.</summary>
    public void AddEmpty(int sentence, References references) =>
        this[sentence].Add(new double[DenseCount], this[sentence].InternRow([]), references.Bleu(sentence, ""));

    /// <summary>The BLEU counts of the hypotheses that these weights choose; the earlier wins a tie.</summary>
    public BleuStats Choose(NamedWeights weights)
    {
        double[] dense = [.. Layout.SelectMany(feature => weights.Dense[feature.Name])];
        double[] sparse =
        [
            .. Enumerable.Range(0, SparseNames.Count).Select(id => weights.Sparse.GetValueOrDefault(SparseNames[id])),
        ];
        return BleuStats.Sum(
            Sentences.Select(sentence =>
                sentence.Stats[
                    Enumerable
                        .Range(0, sentence.Count)
                        .MaxBy(index =>
                        {
                            double score = 0;
                            for (int i = 0; i < dense.Length; i++)
                            {
                                score += dense[i] * sentence.Dense[(index * dense.Length) + i];
                            }
                            foreach ((int id, float value) in sentence.Row(sentence.RowOf[index]))
                            {
                                score += sparse[id] * value;
                            }
                            return score;
                        })
                ]
            )
        );
    }

    private static string Describe(IEnumerable<DenseFeature> features) =>
        Quote.Short(string.Join(' ', features.Select(feature => $"{feature.Name}({feature.Count})")), 400);
}
