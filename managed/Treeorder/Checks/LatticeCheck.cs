using Treeorder.Files;

namespace Treeorder.Checks;

/// <summary>Checks a line of PLF: (((word, probability..., name=value..., hop), ...), ...).</summary>
/// <param name="line">The line.</param>
/// <param name="scores">The probabilities that an edge must have, if that is known.</param>
/// <param name="error">Makes the exception for a cause.</param>
internal sealed class LatticeCheck(string line, int? scores, Func<string, InputException> error)
{
    // The limits of treeorder-decoder.
    private const int MostNodes = 4096,
        MostEdges = 65536;

    private int at,
        nodes,
        edges;
    private (long Node, int At) farthest;

    public static void RunAll(LineReader lattices, int? scores, Problems problems)
    {
        foreach (string line in problems.Lines(lattices).OfType<string>())
        {
            problems.Try(lattices.Name, new LatticeCheck(line, scores, lattices.Error).Run);
        }
        problems.Count(lattices.Name, lattices.Line, "lattice");
    }

    private void Run()
    {
        if (Peek() != '\0')
        {
            ReadTuple(ReadNode);
        }
        if (Peek() != '\0')
        {
            throw Fault(at, "expected the end of the line");
        }
        if (nodes > MostNodes || edges > MostEdges)
        {
            throw error(
                $"the lattice has {nodes} nodes and {edges} edges, and the limits are {MostNodes} and {MostEdges}"
            );
        }
        if (farthest.Node > nodes)
        {
            throw Fault(farthest.At, $"the hop leads past the last of {nodes} nodes");
        }
    }

    private void ReadTuple(Action readItem)
    {
        Expect('(');
        while (Peek() != ')')
        {
            readItem();
            if (Peek() != ')')
            {
                Expect(',');
            }
        }
        at++;
    }

    private void ReadNode()
    {
        (int start, int before) = (at, edges);
        ReadTuple(ReadEdge);
        nodes += edges > before ? 1 : throw Fault(start, "the node has no edges");
    }

    private void ReadEdge()
    {
        int start = at;
        var items = new List<(string Text, int At)>();
        ReadTuple(() => items.Add(items.Count == 0 ? ReadWord() : ReadValue()));
        if (items is not [_, .., var hop] || !Numbers.TryParseIndex(hop.Text, out int length) || length == 0)
        {
            throw Fault(items.Count > 1 ? items[^1].At : start, "an edge ends with its hop, a whole number from 1");
        }
        List<(string Text, int At)> probabilities = items[1..^1].FindAll(item => !item.Text.Contains('='));
        foreach ((string text, int where) in probabilities)
        {
            if (!Numbers.TryParse(text, out double probability) || probability < 0)
            {
                throw Fault(where, $"expected a probability, found '{Quote.Short(text)}'");
            }
        }
        if (probabilities.Count != (scores ?? probabilities.Count))
        {
            throw Fault(
                start,
                $"the edge has {probabilities.Count} scores before its hop, and num-input-features is {scores}"
            );
        }
        farthest = (long)nodes + length > farthest.Node ? ((long)nodes + length, hop.At) : farthest;
        edges++;
    }

    private (string, int) ReadWord()
    {
        char mark = Peek() == '"' ? '"' : '\'';
        int start = at;
        Expect(mark);
        while (at < line.Length && line[at] != mark)
        {
            at += line[at] == '\\' ? 2 : 1;
        }
        string word = at < line.Length ? line[(start + 1)..at++] : throw Fault(start, "the word has no closing quote");
        return word is "" or "*EPS*" || word.AsSpan().ContainsAny(" \t")
            ? throw Fault(start, $"an edge needs exactly one word, found '{Quote.Short(word)}'")
            : (word, start);
    }

    private (string, int) ReadValue()
    {
        int start = at,
            length = line.AsSpan(at).IndexOfAny(",()");
        at = length < 0 ? line.Length : at + length;
        return (line[start..at].Trim(), start);
    }

    private char Peek()
    {
        while (at < line.Length && line[at] is ' ' or '\t')
        {
            at++;
        }
        return at < line.Length ? line[at] : '\0';
    }

    private void Expect(char wanted) =>
        at +=
            Peek() == wanted
                ? 1
                : throw Fault(
                    at,
                    $"expected {wanted} but found {(at < line.Length ? $"'{Quote.Short(line.AsSpan(at), 20)}'" : "the end of the line")}"
                );

    private InputException Fault(int where, string cause) =>
        error($"column {line[..where].EnumerateRunes().Count() + 1}: {cause}");
}
