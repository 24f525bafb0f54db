using System.Globalization;
using Treeorder.Files;

namespace Treeorder.Decoding;

/// <summary>
/// The source lines from First up to End, with the files of their decoding. Blank lines stand in for those
/// before, so that ids, messages and the choice among equal sentences' trees are those of the whole input.
/// </summary>
internal sealed record Shard(string SourceName, string Folder, int Index, int First, int End)
{
    private const int LogLines = 6;

    public string Input => Named("in");
    public string Output => Named("out");
    public string NBest => Named("nbest");
    public string Log => Named("log");
    public string Done => Named("done");

    /// <summary>Writes the inputs of at most that many shards, of about equal size.</summary>
    public static Shard[] Split(SourceText source, int count, string folder)
    {
        var shards = new List<Shard>();
        long total = source.Lines.Sum(line => line.Length + 1L),
            seen = 0;
        for (int end = 1, first = 0; end <= source.Lines.Length; end++)
        {
            seen += source.Lines[end - 1].Length + 1;
            if (seen * count >= total * (shards.Count + 1) || end == source.Lines.Length)
            {
                shards.Add(new Shard(source.Name, folder, shards.Count, first, end));
                OutputFile.WriteLines(shards[^1].Input, Enumerable.Repeat("", first).Concat(source.Lines[first..end]));
                first = end;
            }
        }
        return [.. shards];
    }

    public static void Join(Shard[] shards, string output, string? nbest, string program)
    {
        string[] translations = [.. shards.SelectMany(shard => shard.ReadTranslations(program))];
        if (nbest is not null && Array.Find(shards, shard => !File.Exists(shard.NBest)) is { } without)
        {
            throw new InputException($"{Quote.Printable(program)} wrote no n-best list{without.DescribeLog()}");
        }
        if (nbest is not null && shards is [Shard whole] && !nbest.EndsWith(".gz", StringComparison.Ordinal))
        {
            File.Move(whole.NBest, nbest, overwrite: true);
        }
        else if (nbest is not null)
        {
            OutputFile.WriteLines(
                nbest,
                shards.SelectMany(shard => File.ReadLines(shard.NBest).SkipWhile(shard.IsPadding))
            );
        }
        OutputFile.WriteLines(
            output + ".log",
            shards.Where(shard => File.Exists(shard.Log)).SelectMany(shard => File.ReadLines(shard.Log))
        );
        OutputFile.WriteLines(output, translations);
    }

    /// <summary>The end of a message: the decoder's last words, and where the rest is.</summary>
    public string DescribeLog()
    {
        string[] last = File.Exists(Log)
            ? [.. File.ReadLines(Log).Where(line => line.Trim().Length > 0).TakeLast(LogLines)]
            : [];
        return last.Length == 0
            ? ", and left no message"
            : $"; {Log} ends:{string.Concat(last.Select(line => $"\n  {Quote.Short(line.Replace(Input, SourceName, StringComparison.Ordinal), 600)}"))}";
    }

    private string[] ReadTranslations(string program)
    {
        string[] lines = File.ReadAllLines(Output);
        return lines.Length == End
            ? lines[First..]
            : throw new InputException(
                $"{Quote.Printable(program)} printed {lines.Length} lines for {End} lines of input{DescribeLog()}"
            );
    }

    private bool IsPadding(string entry) => Numbers.TryParseIndex(entry.Split(' ', 2)[0], out int id) && id < First;

    private string Named(string kind) =>
        Path.Combine(Folder, string.Create(CultureInfo.InvariantCulture, $"{Index}.{kind}"));
}
