using System.Runtime.InteropServices;

namespace Treeorder.Learning;

/// <summary>
/// Induces word classes by the exchange algorithm (Och, 1999): each word in turn moves to the class
/// that most raises a class bigram model's likelihood.
/// </summary>
internal sealed class WordClasses
{
    // Few words still move after this many rounds.
    private const int MaxRounds = 8;

    // A word leaves its class only for a gain that is more than rounding.
    private const double MinGain = 1e-9;

    // A table of n log n. Most counts are small, and a logarithm costs more than all the rest of the work.
    private static readonly double[] SmallEntropies =
    [
        0,
        .. Enumerable.Range(1, 1 << 14).Select(count => count * Math.Log(count)),
    ];

    // The sentence boundary is the last word, and stays in a class of its own.
    private readonly int classCount;
    private readonly int[] classOf;
    private readonly List<(int Word, long Count)>[] before;
    private readonly List<(int Word, long Count)>[] after;
    private readonly long[] wordCounts;
    private readonly long[] repeats;
    private readonly long[] classSizes;
    private readonly long[,] bigrams;

    private WordClasses(Dictionary<(int, int), long> pairs, int words, int classCount)
    {
        this.classCount = classCount;
        classOf = [.. Enumerable.Range(0, words).Select(word => word % classCount), classCount];
        before = [.. classOf.Select(_ => new List<(int, long)>())];
        after = [.. classOf.Select(_ => new List<(int, long)>())];
        wordCounts = new long[words + 1];
        repeats = new long[words + 1];
        classSizes = new long[classCount + 1];
        bigrams = new long[classCount + 1, classCount + 1];
        foreach (((int first, int second), long count) in pairs)
        {
            wordCounts[first] += count;
            classSizes[classOf[first]] += count;
            bigrams[classOf[first], classOf[second]] += count;
            if (first == second)
            {
                repeats[first] = count;
            }
            else
            {
                after[first].Add((second, count));
                before[second].Add((first, count));
            }
        }
    }

    /// <summary>Every word with its class, the most frequent first.</summary>
    public static (string Word, int Class)[] Induce(IReadOnlyList<string[]> sentences, int classCount)
    {
        string[] words =
        [
            .. sentences
                .SelectMany(sentence => sentence)
                .CountBy(word => word)
                .OrderByDescending(word => word.Value)
                .ThenBy(word => word.Key, StringComparer.Ordinal)
                .Select(word => word.Key),
        ];
        Dictionary<string, int> ids = words.Index().ToDictionary(word => word.Item, word => word.Index);
        IEnumerable<int[]> numbered = sentences.Select(sentence => Array.ConvertAll(sentence, word => ids[word]));
        int[] classes = Induce(CountPairs(numbered, words.Length), words.Length, [classCount], threads: 1)[0];
        return [.. words.Zip(classes)];
    }

    /// <summary>How often each word follows each other. The number of words stands for the sentence boundary.</summary>
    public static Dictionary<(int, int), long> CountPairs(IEnumerable<int[]> sentences, int words)
    {
        Dictionary<(int, int), long> pairs = [];
        foreach (int[] sentence in sentences)
        {
            int previous = words;
            for (int i = 0; i <= sentence.Length; i++)
            {
                int word = i < sentence.Length ? sentence[i] : words;
                CollectionsMarshal.GetValueRefOrAddDefault(pairs, (previous, word), out _)++;
                previous = word;
            }
        }
        return pairs;
    }

    /// <summary>
    /// The class of each word, for each number of classes. Frequent words should have the low numbers, as they then
    /// start in different classes.
    /// </summary>
    public static int[][] Induce(Dictionary<(int, int), long> pairs, int words, int[] classCounts, int threads)
    {
        int[][] found = new int[classCounts.Length][];
        // The unit of work is trying one word in one class.
        using var meter = Meter.Start("finding word classes", (long)MaxRounds * words * classCounts.Sum());
        Parallel.For(0, classCounts.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, i =>
            found[i] = new WordClasses(pairs, words, classCounts[i]).ExchangeUntilStable(meter)
        );
        return found;
    }

    private static double Entropy(long count) =>
        count < SmallEntropies.Length ? SmallEntropies[count] : count * Math.Log(count);

    private static double Growth(long count, long more) => more == 0 ? 0 : Entropy(count + more) - Entropy(count);

    private int[] ExchangeUntilStable(Meter meter)
    {
        int words = classOf.Length - 1;
        int roundsLeft = MaxRounds;
        bool hasMoved = true;
        for (; roundsLeft > 0 && hasMoved; roundsLeft--)
        {
            hasMoved = false;
            for (int word = 0; word < words; word++)
            {
                hasMoved |= Exchange(word);
                meter.Advance(classCount);
            }
        }
        meter.Advance((long)roundsLeft * words * classCount);
        return classOf[..words];
    }

    private bool Exchange(int word)
    {
        long[] from = ByClass(before[word]);
        long[] to = ByClass(after[word]);
        // Most words have neighbours in few classes, and the others add nothing to a gain.
        int[] met = [.. Enumerable.Range(0, classCount + 1).Where(other => from[other] + to[other] > 0)];
        int old = classOf[word];
        Shift(word, from, to, -1);
        double best = Gain(word, old, from, to, met) + MinGain;
        for (int candidate = 0; candidate < classCount; candidate++)
        {
            double gain = Gain(word, candidate, from, to, met);
            if (gain > best)
            {
                best = gain;
                classOf[word] = candidate;
            }
        }
        Shift(word, from, to, 1);
        return classOf[word] != old;
    }

    private long[] ByClass(List<(int Word, long Count)> neighbours)
    {
        long[] counts = new long[classCount + 1];
        neighbours.ForEach(neighbour => counts[classOf[neighbour.Word]] += neighbour.Count);
        return counts;
    }

    private void Shift(int word, long[] from, long[] to, int sign)
    {
        int own = classOf[word];
        for (int other = 0; other <= classCount; other++)
        {
            bigrams[other, own] += sign * from[other];
            bigrams[own, other] += sign * to[other];
        }
        bigrams[own, own] += sign * repeats[word];
        classSizes[own] += sign * wordCounts[word];
    }

    private double Gain(int word, int own, long[] from, long[] to, int[] met)
    {
        double gain =
            Growth(bigrams[own, own], from[own] + to[own] + repeats[word])
            - (2 * Growth(classSizes[own], wordCounts[word]));
        foreach (int other in met)
        {
            if (other != own)
            {
                gain += Growth(bigrams[other, own], from[other]) + Growth(bigrams[own, other], to[other]);
            }
        }
        return gain;
    }
}
