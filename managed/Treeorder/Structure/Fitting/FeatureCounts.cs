using Treeorder.Structure.Network;

namespace Treeorder.Structure.Fitting;

/// <summary>Finds the features that are frequent enough to have a vector.</summary>
internal static class FeatureCounts
{
    // These bound the time and memory of counting, and the size of a model.
    private const int MostWordsCounted = 1_500_000;
    private const int MostPairsCounted = 3_000_000;
    private const int MostRows = 100_000;

    // A pair feature can stand many times in one sentence, so it needs more.
    private const int LeastWordCount = 3;
    private const int LeastPairCount = 12;

    /// <summary>The sentences are in random order, so the first are a sample.</summary>
    public static Vocabulary Of(PackedSentence[] sentences, int threads)
    {
        using var meter = Meter.Start("counting features");
        ulong[] words = [];
        ulong[] pairs = [];
        Parallel.Invoke(
            new ParallelOptions { MaxDegreeOfParallelism = threads },
            () => words = Frequent(CountWords(Sample(sentences)), LeastWordCount),
            () => pairs = Frequent(CountPairs(Sample(sentences)), LeastPairCount)
        );
        return new Vocabulary(words, pairs);
    }

    private static IEnumerable<Templates> Sample(PackedSentence[] sentences)
    {
        long words = 0;
        for (int i = 0; i < sentences.Length && words < MostWordsCounted; i++)
        {
            words += sentences[i].Words;
            yield return new Templates(sentences[i].Unpack().Tree);
        }
    }

    private static KeyTable CountWords(IEnumerable<Templates> sentences)
    {
        var counts = new KeyTable();
        ulong[] keys = new ulong[(TrainingSet.LongestSentence + 1) * Templates.MostPerWord];
        foreach (Templates sentence in sentences)
        {
            int count = 0;
            for (int node = 0; node < sentence.Nodes; node++)
            {
                count += sentence.OfWord(node, keys.AsSpan(count));
            }
            counts.Count(keys.AsSpan(0, count));
        }
        return counts;
    }

    /// <summary>Past the limit only neighbours are counted: they are few, and their forms tell most.</summary>
    private static KeyTable CountPairs(IEnumerable<Templates> sentences)
    {
        var counts = new KeyTable();
        ulong[] keys = new ulong[Encoding.PairsOf(TrainingSet.LongestSentence + 1) * Templates.PerPair];
        int[] roles = new int[Shape.Roles];
        long pairs = 0;
        foreach (Templates sentence in sentences)
        {
            int reach = pairs < MostPairsCounted ? sentence.Nodes : 1;
            int count = 0;
            for (int left = 0; left < sentence.Nodes; left++)
            {
                for (int right = left + 1; right < sentence.Nodes && right - left <= reach; right++)
                {
                    sentence.OfPair(left, right, keys.AsSpan(count), roles);
                    count += Templates.PerPair;
                    pairs++;
                }
            }
            counts.Count(keys.AsSpan(0, count));
        }
        return counts;
    }

    // Frequent rows lie together, which suits the cache.
    private static ulong[] Frequent(KeyTable counts, int least) =>
        [
            .. counts
                .Entries.Where(entry => entry.Value >= least)
                .OrderByDescending(entry => entry.Value)
                .Take(MostRows)
                .Select(entry => entry.Key),
        ];
}
