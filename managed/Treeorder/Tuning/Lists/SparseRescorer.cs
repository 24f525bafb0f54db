using System.IO.Hashing;
using System.Runtime.InteropServices;
using Treeorder.Decoding;
using Treeorder.Features;
using Treeorder.Moses;

namespace Treeorder.Tuning.Lists;

/// <summary>Recomputes our sparse features from an n-best entry's segmentation and word links, so that the decoder need not name them.</summary>
internal sealed class SparseRescorer
{
    private readonly Source[] sources;
    private readonly float[] dense;
    private readonly List<int> phrases = [],
        fired = [];

    public SparseRescorer(FeatureSet features, SourceText text, SourceFormat format)
    {
        dense = new float[features.DenseCount];
        sources =
        [
            .. text
                .Lines.Select(format.Parse)
                .Select((line, i) => new Source(features.OpenSentence(line.Words, i, line.Tree))),
        ];
    }

    /// <summary>The pool's row for the reader's entry: the values that it lists, and ours.</summary>
    public int InternRow(NBestReader reader, PooledSentence pooled, List<SparseValue> values)
    {
        (Sentence sentence, Dictionary<ulong, int> rowByOrder, List<int> poolIds) = sources[reader.Sentence];
        Derivation derivation = reader.ReadDerivation(sentence.Count);
        // Most entries differ only in their target words, which no feature of ours sees.
        phrases.Clear();
        foreach ((int start, int end, Corpus.Link[] links) in derivation.Steps)
        {
            phrases.Add(sentence.AddPhrase(start, end, links));
        }
        ulong listed = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)));
        ulong order = XxHash3.HashToUInt64(
            MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(phrases)),
            unchecked((long)listed)
        );
        if (rowByOrder.TryGetValue(order, out int row))
        {
            return row;
        }
        fired.Clear();
        sentence.Sum(derivation, dense, fired);
        while (poolIds.Count < sentence.SparseFeatures.Count)
        {
            poolIds.Add(reader.SparseNames.Intern(sentence.SparseFeatures[poolIds.Count].Name));
        }
        foreach (int id in fired)
        {
            values.Add(new SparseValue(poolIds[id], 1));
        }
        return rowByOrder[order] = pooled.InternRow(CollectionsMarshal.AsSpan(values));
    }

    private sealed record Source(Sentence Sentence, Dictionary<ulong, int> RowByOrder, List<int> PoolIds)
    {
        public Source(Sentence sentence)
            : this(sentence, [], []) { }
    }
}
