namespace Treeorder.Training;

/// <summary>
/// Kneser-Ney counts. An n-gram of the highest order, or one that starts a sentence, counts its
/// occurrences; any other counts the different words seen before it.
/// </summary>
internal sealed class NgramCounter(Bitext text, int order)
{
    public const string Start = "<s>",
        End = "</s>",
        Unknown = "<unk>";

    private readonly Vocabulary words = text.Target;
    private readonly RecordBuilder record = new();
    private readonly long[,] countsOfCounts = new long[order + 1, 5];

    /// <summary>The number of different n-grams of each length.</summary>
    public long[] Distinct { get; } = new long[order + 1];

    /// <summary>Each word of the text with its history, newest word first.</summary>
    public void Collect(ExternalSorter bySuffix)
    {
        int start = words.Find(Start),
            end = words.Find(End);
        text.ForEach(
            (_, sentence, _, _) =>
            {
                for (int last = 0; last <= sentence.Length && !sentence.IsEmpty; last++)
                {
                    record.Clear();
                    for (int i = last; i >= -1 && i > last - order; i--)
                    {
                        record.Word(
                            i < 0 ? start
                                : i == sentence.Length ? end
                                : sentence[i],
                            words
                        );
                    }
                    bySuffix.Add(record.Word(words.Separator, words).Bytes);
                }
            }
        );
    }

    /// <summary>Gives a record of length, words and count for every n-gram.</summary>
    public void Count(IRecords bySuffix, ExternalSorter byContext)
    {
        Span<int> room = new int[order],
            open = new int[order];
        long[] counts = new long[order + 1];
        int length = 0;
        for (bool more = true; more; )
        {
            more = bySuffix.MoveNext();
            Span<int> next = more ? new RecordParser(bySuffix.Current).Phrase(words, room) : [];
            for (int shared = next.CommonPrefixLength(open[..length]); length > shared; length--)
            {
                Emit(open[..length], counts[length], byContext);
                counts[length] = 0;
                counts[length - 1]++;
            }
            next.CopyTo(open);
            counts[length = next.Length]++;
        }
    }

    /// <summary>Chen and Goodman's discounts of the counts 0, 1, 2 and more; fixed ones where the text is too small to tell.</summary>
    public double[] Discounts(int length)
    {
        double Seen(int count) => countsOfCounts[length, count];
        double y = Seen(1) / (Seen(1) + (2 * Seen(2)));
        double[] discounts =
        [
            0,
            .. Enumerable.Range(1, 3).Select(count => count - ((count + 1) * y * Seen(count + 1) / Seen(count))),
        ];
        return Enumerable.Range(1, 3).All(count => Seen(count) > 0 && discounts[count] > 0 && discounts[count] <= count)
            ? discounts
            : [0, 0.5, 1, 1.5];
    }

    private void Emit(ReadOnlySpan<int> newestFirst, long count, ExternalSorter byContext)
    {
        Distinct[newestFirst.Length]++;
        countsOfCounts[newestFirst.Length, count <= 4 ? count : 0]++;
        record.Clear().Byte(newestFirst.Length);
        for (int i = newestFirst.Length - 1; i >= 0; i--)
        {
            record.Word(newestFirst[i], words);
        }
        byContext.Add(record.Value(count).Bytes);
    }
}
