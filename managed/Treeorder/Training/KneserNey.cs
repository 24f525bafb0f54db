using Treeorder.Files;

namespace Treeorder.Training;

/// <summary>Estimates an interpolated modified Kneser-Ney model in four sorted passes, and writes it as ARPA text.</summary>
internal sealed class KneserNey(Bitext text, int order, Func<ExternalSorter> newSorter)
{
    // What follows an n-gram's words when they are sorted by suffix: its own records come before its extensions.
    private enum Next : byte
    {
        Backoff,
        Probability,
        Word,
    }

    private readonly Vocabulary words = text.Target;
    private readonly NgramCounter counter = new(text, order);
    private readonly RecordBuilder record = new();
    private readonly int[] gram = new int[order];

    /// <summary>Returns the number of n-grams of each length, from 1.</summary>
    public long[] Write(string path)
    {
        using ExternalSorter occurrences = newSorter(),
            byContext = newSorter(),
            bySuffix = newSorter(),
            byLength = newSorter();
        counter.Collect(occurrences);
        counter.Count(occurrences.Sorted(), byContext);
        occurrences.Dispose();
        Discount(byContext.Sorted(), bySuffix);
        byContext.Dispose();
        Interpolate(bySuffix.Sorted(), byLength);
        bySuffix.Dispose();
        long[] sizes = [.. counter.Distinct.Skip(1).TakeWhile(size => size > 0)];
        OutputFile.Write(path, stream => WriteArpa(byLength.Sorted(), sizes, new TableLine(stream)));
        return sizes;
    }

    private void Discount(IRecords byContext, ExternalSorter bySuffix)
    {
        double[][] discounts = [.. Enumerable.Range(0, order + 1).Select(counter.Discounts)];
        var context = new RecordBuilder();
        List<(int Word, long Count)> followers = [];
        for (bool more = byContext.MoveNext(); more; )
        {
            int length = ReadGram(byContext.Current, out _);
            context.Clear().Append(byContext.Current[..(1 + ((length - 1) * words.Width))]);
            double total = 0,
                spared = 0;
            for (followers.Clear(); more && byContext.Current.StartsWith(context.Bytes); more = byContext.MoveNext())
            {
                var parser = new RecordParser(byContext.Current[context.Bytes.Length..]);
                followers.Add((parser.Word(words), parser.Value<long>()));
                total += followers[^1].Count;
                spared += discounts[length][Math.Min(followers[^1].Count, 3)];
            }
            if (length == 1)
            {
                AddUnseenWords(followers);
            }
            else
            {
                bySuffix.Add(BySuffix(length - 1, Next.Backoff).Value(spared / total).Bytes);
            }
            foreach ((int word, long count) in followers)
            {
                gram[length - 1] = word;
                bySuffix.Add(
                    BySuffix(length, Next.Probability)
                        .Value((count - discounts[length][Math.Min(count, 3)]) / total)
                        .Value(spared / total)
                        .Bytes
                );
            }
        }
    }

    private void AddUnseenWords(List<(int Word, long Count)> unigrams)
    {
        foreach (
            int word in new[] { words.Find(NgramCounter.Start), words.Find(NgramCounter.Unknown) }.Except(
                unigrams.ConvertAll(seen => seen.Word)
            )
        )
        {
            unigrams.Add((word, 0));
        }
        counter.Distinct[1] = unigrams.Count;
    }

    private RecordBuilder BySuffix(int length, Next kind)
    {
        record.Clear().Word(gram[length - 1], words);
        for (int i = length - 2; i >= 0; i--)
        {
            record.Byte((int)Next.Word).Word(gram[i], words);
        }
        return record.Byte((int)kind);
    }

    private void Interpolate(IRecords bySuffix, ExternalSorter byLength)
    {
        double[] probabilities = new double[order + 1];
        probabilities[0] = 1.0 / (counter.Distinct[1] - 1);
        int start = words.Find(NgramCounter.Start);
        double backoff = 1;
        while (bySuffix.MoveNext())
        {
            var parser = new RecordParser(bySuffix.Current);
            int length = 0;
            Next next;
            do
            {
                gram[length++] = parser.Word(words);
            } while ((next = parser.Value<Next>()) == Next.Word);
            if (next == Next.Backoff)
            {
                backoff = parser.Value<double>();
                continue;
            }
            probabilities[length] = parser.Value<double>() + (parser.Value<double>() * probabilities[length - 1]);
            record.Clear().Byte(length);
            for (int i = length - 1; i >= 0; i--)
            {
                record.Word(gram[i], words);
            }
            byLength.Add(
                record
                    .Value(gram[0] == start ? -99 : (float)Math.Min(0, Math.Log10(probabilities[length])))
                    .Value((float)Math.Log10(backoff))
                    .Bytes
            );
            backoff = 1;
        }
    }

    private void WriteArpa(IRecords byLength, long[] sizes, TableLine output)
    {
        output.Text("\\data\\"u8).End();
        foreach ((int index, long size) in sizes.Index())
        {
            output.Text("ngram "u8).Whole(index + 1).Text("="u8).Whole(size).End();
        }
        for (int section = 0; byLength.MoveNext(); output.End())
        {
            int length = ReadGram(byLength.Current, out RecordParser scores);
            if (length > section)
            {
                output.Text("\n\\"u8).Whole(section = length).Text("-grams:"u8).End();
            }
            output
                .Number(scores.Value<float>())
                .Text("\t"u8)
                .Words(gram.AsSpan(0, length - 1), words)
                .Text(words.Spelling(gram[length - 1])[..^1]);
            if (length < sizes.Length)
            {
                output.Text("\t"u8).Number(scores.Value<float>());
            }
        }
        output.Text("\n\\end\\\n"u8).Flush();
    }

    private int ReadGram(ReadOnlySpan<byte> bytes, out RecordParser rest)
    {
        rest = new RecordParser(bytes[1..]);
        for (int i = 0; i < bytes[0]; i++)
        {
            gram[i] = rest.Word(words);
        }
        return bytes[0];
    }
}
