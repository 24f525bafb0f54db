using Treeorder.Files;

namespace Treeorder.Syntax;

/// <summary>Reads CoNLL-U and CoNLL-X, one sentence at a time.</summary>
public static class Conllu
{
    public static IEnumerable<Parse> Read(string path)
    {
        using var lines = new LineReader(path);
        foreach (Parse parse in Read(lines))
        {
            yield return parse;
        }
    }

    internal static IEnumerable<Parse> Read(LineReader lines)
    {
        var reader = new ConlluReader(lines);
        while (reader.Next() is { } parse)
        {
            yield return parse;
        }
    }
}

/// <summary>After an error, SkipSentence lets a checker go on to the next sentence.</summary>
internal sealed class ConlluReader(LineReader lines)
{
    private const int MostPooledStrings = 1 << 18;

    private readonly HashSet<string> pool = [];
    private readonly List<ParsedWord> words = [];
    private readonly List<long> wordLines = [];
    private readonly List<MultiwordToken> tokens = [];
    private readonly List<string> comments = [];
    private bool insideSentence;

    public Parse? Next()
    {
        words.Clear();
        wordLines.Clear();
        tokens.Clear();
        comments.Clear();
        insideSentence = true;
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            line = line.TrimStart(' ');
            if (line.IsEmpty && words.Count > 0)
            {
                break;
            }
            if (line is ['#', ..])
            {
                comments.Add(line.ToString());
            }
            else if (!line.IsEmpty)
            {
                ReadRow(line);
            }
        }
        insideSentence = false;
        return words.Count == 0 && tokens.Count == 0 ? null : Finish();
    }

    public void SkipSentence()
    {
        while (insideSentence)
        {
            insideSentence = lines.TryRead(out ReadOnlySpan<char> line) && !line.IsEmpty;
        }
    }

    private void ReadRow(ReadOnlySpan<char> line)
    {
        Span<Range> fields = stackalloc Range[11];
        int count = line.Split(fields, '\t');
        if (count is < 8 or > 10)
        {
            throw lines.Error(
                count == 1 && line.Count(' ') >= 7 && char.IsAsciiDigit(line[0])
                    ? "the columns are separated by spaces, and CoNLL-U needs tabs"
                    : $"expected 10 tab-separated CoNLL-U columns, found {(count > 10 ? "more" : count)}: '{Quote.Short(line)}'"
            );
        }
        ReadOnlySpan<char> id = line[fields[0]].Trim(' ');
        if (
            id.IndexOf('.') is > 0 and int dot
            && Numbers.TryParseIndex(id[..dot], out _)
            && Numbers.TryParseIndex(id[(dot + 1)..], out _)
        )
        {
            return;
        }
        int dash = id.IndexOf('-');
        if (!Numbers.TryParseIndex(dash < 0 ? id : id[..dash], out int number) || number != words.Count + 1)
        {
            throw lines.Error(
                $"expected word id {words.Count + 1}, found '{Quote.Short(id)}'{(number == 1 ? "; a blank line must end each sentence" : "")}"
            );
        }
        if (dash >= 0)
        {
            if (
                !Numbers.TryParseIndex(id[(dash + 1)..], out int last)
                || last < number
                || (tokens.Count > 0 && tokens[^1].Last >= words.Count)
            )
            {
                throw lines.Error($"the range '{Quote.Short(id)}' is malformed or overlaps the one before");
            }
            tokens.Add(new MultiwordToken(Pooled(line[fields[1]]), number - 1, last - 1));
            return;
        }
        if (number > Limits.Words)
        {
            throw lines.Error($"the sentence has more than {Limits.Words} words, which is the limit");
        }
        if (!Numbers.TryParseIndex(line[fields[6]].Trim(' '), out int head))
        {
            throw lines.Error(
                $"expected a head (a word id, or 0 for the root) in column 7, found '{Quote.Short(line[fields[6]])}'"
            );
        }
        words.Add(
            new ParsedWord(
                Pooled(line[fields[1]]),
                Pooled(line[fields[2]]),
                Pooled(line[fields[3]]),
                Pooled(line[fields[4]]),
                Pooled(line[fields[5]]),
                head - 1,
                Pooled(line[fields[7]]),
                count == 10 ? Pooled(line[fields[9]]) : "_"
            )
        );
        wordLines.Add(lines.Line);
    }

    private Parse Finish()
    {
        if (tokens.Count > 0 && tokens[^1].Last >= words.Count)
        {
            throw lines.Error(
                $"the range {tokens[^1].First + 1}-{tokens[^1].Last + 1} runs past the end of the {words.Count}-word sentence"
            );
        }
        if (DependencyTree.FindFault([.. words.Select(word => word.Head)]) is { } fault)
        {
            throw new InputException(lines.Name, wordLines[fault.Word], fault.Cause);
        }
        return new Parse([.. words], [.. tokens], [.. comments], lines.Name, wordLines[0]);
    }

    // Trees share their strings, which makes a loaded corpus several times smaller.
    private string Pooled(ReadOnlySpan<char> field)
    {
        field = field.Trim(' ');
        if (field is [] or ['_'])
        {
            return "_";
        }
        if (!pool.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(field, out string? text))
        {
            if (pool.Count == MostPooledStrings)
            {
                pool.Clear();
            }
            pool.Add(text = field.ToString());
        }
        return text;
    }
}
