using Treeorder.Corpus;
using Treeorder.Features;
using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Inspection;

/// <summary>The entries of an n-best list with segmentation.</summary>
internal static class NBestHypotheses
{
    /// <summary>Entries that are not wanted, by sentence index and rank, are passed over cheaply.</summary>
    public static IEnumerable<Hypothesis> Read(string path, IReadOnlyList<SourceSentence> sentences, Func<int, int, bool> wanted)
    {
        using var reader = new NBestReader(path);
        int[] entries = new int[sentences.Count];
        while (reader.Read())
        {
            if (reader.Sentence >= sentences.Count)
            {
                throw reader.Error($"the id {reader.Sentence} lies past the input, whose {sentences.Count} sentences have the ids 0 to {sentences.Count - 1}");
            }
            int rank = ++entries[reader.Sentence];
            if (wanted(reader.Sentence, rank))
            {
                yield return Current(reader, sentences[reader.Sentence]) with { System = reader.Name, Rank = rank };
            }
        }
    }

    private static Hypothesis Current(NBestReader reader, SourceSentence source)
    {
        Derivation derivation = reader.ReadDerivation(reader.Segmentation.IsEmpty ? source.Count : null);
        int covered = derivation.Steps.Sum(step => step.End - step.Start + 1);
        if (covered != source.Count)
        {
            throw reader.Error(LineHypotheses.WrongLength(covered, source));
        }
        string[] target = Tokens.Split(reader.Text.ToString());
        int[][] stepTargets = Array.ConvertAll(Tokens.Split(reader.Segmentation.ToString()), phrase => TargetPositions(phrase, target.Length, reader));
        var sparse = new (string, float)[reader.Sparse.Length];
        for (int i = 0; i < sparse.Length; i++)
        {
            sparse[i] = (reader.SparseNames[reader.Sparse[i].Id], reader.Sparse[i].Value);
        }
        return new Hypothesis(source, $"{reader.Name}:{reader.Line}", derivation, target, stepTargets, Pharaoh.Parse(reader.Alignment, reader.Error))
        {
            Listed = new ListedScores(reader.Layout, reader.Dense.ToArray(), sparse, reader.Total),
        };
    }

    private static int[] TargetPositions(string phrase, int words, NBestReader reader)
    {
        // A phrase without target words ends before it starts.
        if (!Spans.TryParse(phrase.AsSpan(phrase.IndexOf('=') + 1), out int start, out int end) || end < start)
        {
            return [];
        }
        return end < words ? [.. Enumerable.Range(start, end - start + 1)]
            : throw reader.Error($"the phrase {Quote.Short(phrase)} points past the {words} words of the translation");
    }
}
