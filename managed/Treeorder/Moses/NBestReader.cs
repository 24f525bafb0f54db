using System.Runtime.InteropServices;
using Treeorder.Features;
using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Moses;

/// <summary>A dense feature of an n-best list, and where its values stand among all dense values.</summary>
internal readonly record struct DenseFeature(string Name, int Offset, int Count);

/// <summary>
/// Streams a Moses n-best list: "id ||| words ||| features ||| total", then optionally segmentation and
/// word alignment. Spans last until the next Read, and a line allocates nothing but names not seen before.
/// </summary>
internal sealed class NBestReader(LineReader lines, NameTable? sparseNames = null) : IDisposable
{
    private const string Bars = "|||";
    private static readonly double[] PowersOfTen =
    [
        1,
        1e1,
        1e2,
        1e3,
        1e4,
        1e5,
        1e6,
        1e7,
        1e8,
        1e9,
        1e10,
        1e11,
        1e12,
        1e13,
        1e14,
        1e15,
    ];

    private readonly List<DenseFeature> layout = [];
    private readonly List<double> dense = [];
    private readonly List<SparseValue> sparse = [];
    private char[] line = new char[1 << 10];
    private Range text,
        segmentation,
        alignment;
    private long firstLine;

    public NBestReader(string path, NameTable? sparseNames = null)
        : this(new LineReader(path), sparseNames) { }

    public string Name => lines.Name;

    public long Line => lines.Line;

    public NameTable SparseNames { get; } = sparseNames ?? new NameTable();

    /// <summary>The dense features, which are the same on every line.</summary>
    public IReadOnlyList<DenseFeature> Layout => layout;

    /// <summary>The input sentence, from 0.</summary>
    public int Sentence { get; private set; }

    public ReadOnlySpan<char> Text => line.AsSpan(text).Trim(" \t");

    public ReadOnlySpan<double> Dense => CollectionsMarshal.AsSpan(dense);

    public ReadOnlySpan<SparseValue> Sparse => CollectionsMarshal.AsSpan(sparse);

    public double Total { get; private set; }

    /// <summary>"0-1=0 2=1-2", or empty.</summary>
    public ReadOnlySpan<char> Segmentation => line.AsSpan(segmentation).Trim(" \t");

    /// <summary>"0-0 2-1", or empty.</summary>
    public ReadOnlySpan<char> Alignment => line.AsSpan(alignment).Trim(" \t");

    public InputException Error(string cause) => lines.Error(cause);

    public void Dispose() => lines.Dispose();

    /// <summary>This line's phrases in target order. They must cover a sentence of that many words, if it is given.</summary>
    public Derivation ReadDerivation(int? words = null) => NBestDerivation.Parse(Segmentation, Alignment, words, Error);

    /// <summary>Moves to the next hypothesis. A list without any is refused.</summary>
    public bool Read()
    {
        ReadOnlySpan<char> read;
        do
        {
            if (!lines.TryRead(out read))
            {
                return firstLine > 0 ? false : throw new InputException(Name, "the n-best list is empty");
            }
        } while (read.IsEmpty);
        line = line.Length < read.Length ? new char[2 * read.Length] : line;
        read.CopyTo(line);
        firstLine = firstLine == 0 ? Line : firstLine;

        int at = 0;
        Range id = NextField(read, ref at);
        text = NextField(read, ref at);
        Range features = NextField(read, ref at);
        if (at > read.Length)
        {
            throw Error($"expected 'id ||| translation ||| features ||| score', found '{Quote.Short(read)}'");
        }
        Sentence = Numbers.TryParseIndex(read[id].Trim(" \t"), out int sentence)
            ? sentence
            : throw Error($"expected a sentence number, found '{Quote.Short(read[id].Trim())}'");
        ReadFeatures(read[features]);
        Total = Number(read[NextField(read, ref at)].Trim(" \t"));
        (segmentation, alignment) = (NextField(read, ref at), NextField(read, ref at));
        if (Alignment.IsEmpty && !Segmentation.Contains('='))
        {
            (segmentation, alignment) = (default, segmentation);
        }
        return true;
    }

    private static Range NextField(ReadOnlySpan<char> read, ref int at)
    {
        int start = Math.Min(at, read.Length),
            length = read[start..].IndexOf(Bars);
        int end = length < 0 ? read.Length : start + length;
        at = end + Bars.Length;
        return start..end;
    }

    private void ReadFeatures(ReadOnlySpan<char> field)
    {
        dense.Clear();
        sparse.Clear();
        ReadOnlySpan<char> label = default;
        int seen = 0,
            labelStart = 0;
        for (int end = 0; end < field.Length; end++)
        {
            int start = end;
            while (end < field.Length && field[end] is not (' ' or '\t'))
            {
                end++;
            }
            if (end == start)
            {
                continue;
            }
            // Moses before 2013 ended its labels with a colon.
            if (field[end - 1] is '=' or ':')
            {
                CloseFeature(label, labelStart, ref seen);
                label = field[start..(end - 1)];
                labelStart = dense.Count;
            }
            else
            {
                dense.Add(
                    label.IsEmpty
                        ? throw Error(
                            $"expected a feature name such as 'LM0=', found '{Quote.Short(field[start..end])}'"
                        )
                        : Number(field[start..end])
                );
            }
        }
        CloseFeature(label, labelStart, ref seen);
        if (seen < layout.Count)
        {
            throw Error($"{Quote.Short(layout[seen].Name)}= is missing, which line {firstLine} has");
        }
    }

    private void CloseFeature(ReadOnlySpan<char> label, int offset, ref int seen)
    {
        int count = dense.Count - offset;
        if (label.IsEmpty)
        {
            return;
        }
        if (seen < layout.Count && count == layout[seen].Count && label.SequenceEqual(layout[seen].Name))
        {
            seen++;
        }
        else if (label.Contains('_'))
        {
            sparse.Add(
                count == 1
                    ? new SparseValue(SparseNames.Intern(label), (float)dense[offset])
                    : throw Error(
                        $"{Quote.Short(label)}= has {count} values, but a name with '_' is a sparse feature and takes one"
                    )
            );
            dense.RemoveAt(offset);
        }
        else if (Line == firstLine && count > 0)
        {
            string name = label.ToString();
            layout.Add(
                layout.Exists(feature => feature.Name == name)
                    ? throw Error($"{Quote.Short(name)}= is given twice")
                    : new DenseFeature(name, offset, count)
            );
            seen++;
        }
        else
        {
            string expected =
                seen < layout.Count
                    ? $"{Quote.Short(layout[seen].Name)}= with {layout[seen].Count}"
                    : "no further dense feature";
            throw Error(
                $"found {Quote.Short(label)}= with {count} values{(count == 0 ? "" : $", where line {firstLine} has {expected}")}"
            );
        }
    }

    // Most of a list is short plain decimals. Their digits and the power of ten are exact doubles, so one division rounds correctly.
    private double Number(ReadOnlySpan<char> token)
    {
        int first = token is ['-', ..] ? 1 : 0,
            point = -1,
            at = first;
        long digits = 0;
        for (; at < token.Length && at < PowersOfTen.Length - 1; at++)
        {
            if (char.IsAsciiDigit(token[at]))
            {
                digits = (digits * 10) + (token[at] - '0');
            }
            else if (token[at] == '.' && point < 0 && at > first)
            {
                point = at;
            }
            else
            {
                break;
            }
        }
        if (at == token.Length && at > first)
        {
            return (first == 0 ? digits : -digits) / PowersOfTen[point < 0 ? 0 : at - point - 1];
        }
        double value = Numbers.Parse(token, lines);
        return Math.Abs(value) <= float.MaxValue
            ? value
            : throw Error($"{Quote.Short(token)} is too large for a score");
    }
}
