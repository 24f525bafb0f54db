using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Checks;

/// <summary>Checks the lines of text phrase tables, reordering tables and ARPA language models.</summary>
/// <param name="problems">Takes what is found.</param>
/// <param name="mostLines">Where to stop in each file.</param>
internal sealed class TableCheck(Problems problems, long mostLines)
{
    private const string Bars = "|||";

    /// <summary>Returns the number of scores on the first sound line.</summary>
    public int? Phrases(string path)
    {
        (int? scores, long unaligned, long firstUnaligned) = (null, 0, 0);
        long lines = Scan(path, "phrase pair", (line, reader) =>
        {
            string[] fields = line.Split(Bars, StringSplitOptions.TrimEntries);
            if (fields is not [{ Length: > 0 }, _, _, ..])
            {
                throw reader.Error("expected source ||| target ||| scores");
            }
            CheckScores(fields[2], ref scores, reader);
            (int source, int target) = (Tokens.Split(fields[0]).Length, Tokens.Split(fields[1]).Length);
            Link[] links = fields.Length > 3 ? Pharaoh.Parse(fields[3], reader) : [];
            foreach (Link link in links.Where(link => link.Source >= source || link.Target >= target))
            {
                throw reader.Error($"link {link} lies outside a pair of {source} source and {target} target words");
            }
            if (links.Length == 0 && unaligned++ == 0)
            {
                firstUnaligned = reader.Line;
            }
        });
        if (unaligned > lines / 2)
        {
            problems.Warning(
                path,
                firstUnaligned,
                "the table has no word alignments, so the words of a phrase count as keeping their source order"
            );
        }
        return scores;
    }

    /// <summary>Returns the number of scores on the first sound line. A table is keyed by one phrase or by both.</summary>
    public int? Reordering(string path, int keys)
    {
        int? scores = null;
        Scan(path, "phrase pair", (line, reader) =>
            CheckScores(
                line.Split(Bars) is var fields && fields.Length > keys
                    ? fields[keys]
                    : throw reader.Error(
                        keys == 1 ? "expected source ||| scores" : "expected source ||| target ||| scores"
                    ),
                ref scores,
                reader
            )
        );
        return scores;
    }

    public void LanguageModel(string path)
    {
        var promised = new Dictionary<int, (long Count, long Line)>();
        var found = new Dictionary<int, long>();
        (int order, bool ended, bool hasUnknown) = (-1, false, false);
        long lines = Scan(path, "line", (line, reader) =>
        {
            if (line is @"\data\" or @"\end\")
            {
                (order, ended) = (0, line == @"\end\");
            }
            else if (
                line is ['\\', .. var title]
                && title.Split('-') is [var number, "grams:"]
                && Numbers.TryParseIndex(number, out int section)
            )
            {
                order = section;
            }
            else if (
                order == 0
                && line.Replace(" ", "", StringComparison.Ordinal).Split('=')
                    is [['n', 'g', 'r', 'a', 'm', .. var n], var total]
                && Numbers.TryParseIndex(n, out int length)
                && Numbers.TryParse(total, out double count)
            )
            {
                promised[length] = ((long)count, reader.Line);
            }
            else if (order > 0)
            {
                found[order] = found.GetValueOrDefault(order) + 1;
                hasUnknown |= CheckNgram(Tokens.Split(line), order, reader) is "<unk>" or "<UNK>";
            }
        });
        if (lines > 0 && promised.Count == 0)
        {
            problems.Error(path, 0, @"has no \data\ section, so it is not an ARPA language model");
        }
        else if (lines > 0 && lines < mostLines)
        {
            ReportCounts(path, promised, found, ended, hasUnknown);
        }
    }

    private void ReportCounts(
        string path,
        Dictionary<int, (long Count, long Line)> promised,
        Dictionary<int, long> found,
        bool ended,
        bool hasUnknown
    )
    {
        foreach (
            (int order, (long count, long line)) in promised.Where(entry =>
                entry.Value.Count != found.GetValueOrDefault(entry.Key)
            )
        )
        {
            problems.Error(
                path,
                line,
                $"promises {count} {order}-grams, and the file has {found.GetValueOrDefault(order)}"
            );
        }
        if (!ended)
        {
            problems.Error(path, 0, @"has no \end\ line, so it was cut short");
        }
        else if (!hasUnknown)
        {
            problems.Warning(path, 0, "has no <unk>, so an unknown word scores log10 -100");
        }
    }

    private static string CheckNgram(string[] fields, int order, LineReader reader)
    {
        if (fields.Length < order + 1 || fields.Length > order + 2)
        {
            throw reader.Error($"expected a log probability, {order} words and perhaps a back-off weight");
        }
        if (fields[0] != "-inf" && Numbers.Parse(fields[0], reader) > 0)
        {
            throw reader.Error($"the log probability {Quote.Short(fields[0])} is above 0");
        }
        _ = fields.Length > order + 1 ? Numbers.Parse(fields[^1], reader) : 0;
        return fields[1];
    }

    private static void CheckScores(string field, ref int? expected, LineReader reader)
    {
        string[] scores = Tokens.Split(field);
        if (Array.Exists(scores, score => Numbers.Parse(score, reader) < 0))
        {
            throw reader.Error("a score is negative; a table holds probabilities, not logarithms");
        }
        if (scores.Length == 0 || scores.Length != (expected ??= scores.Length))
        {
            throw reader.Error(
                $"the line has {scores.Length} scores{(expected is null ? "" : $", and the first has {expected}")}"
            );
        }
    }

    /// <summary>Returns the number of lines that are not blank.</summary>
    private long Scan(string path, string unit, Action<string, LineReader> check)
    {
        using LineReader? reader = problems.Open(path, normalize: false);
        if (reader is null)
        {
            return 0;
        }
        long count = 0;
        foreach (
            string line in problems
                .Lines(reader)
                .OfType<string>()
                .Where(line => line.Length > 0)
                .TakeWhile(_ => count < mostLines)
        )
        {
            count++;
            problems.Try(path, () => check(line, reader));
        }
        problems.Count(path, count, unit);
        if (count == 0)
        {
            problems.Error(path, 0, "is empty");
        }
        return count;
    }
}
