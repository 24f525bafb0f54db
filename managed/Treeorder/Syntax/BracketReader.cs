using System.Text.RegularExpressions;
using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Syntax;

/// <summary>Reads Penn Treebank brackets, laid out in any way. Empty elements and the indices of labels are dropped.</summary>
internal sealed partial class BracketReader(LineReader lines) : IDisposable
{
    public const int DeepestNesting = 2 * Limits.Words;

    private readonly List<string> words = [];
    private string line = "";
    private int column;
    private long firstLine;

    private sealed class Open
    {
        public string? Label { get; set; }
        public string? Word { get; set; }
        public bool HasBrackets { get; set; }
        public List<Bracket> Children { get; } = [];
    }

    /// <summary>The next tree, which must have the words of this parse. A parser's "(())" gives a tree without constituents.</summary>
    public Bracket ReadFor(Parse parse)
    {
        Bracket tree = Read()
            ?? throw new InputException(lines.Name, $"ends with no tree left for the sentence at {parse.Location}");
        if (words.Count == 0)
        {
            return tree with { End = parse.Count };
        }
        return
            words.Count == parse.Count
            && words.Zip(parse.Forms).All(pair => Spelling(pair.First) == Spelling(pair.Second))
            ? tree
            : throw new InputException(
                lines.Name,
                firstLine,
                $"does not match the sentence at {parse.Location}: {parse.FirstDifference(words)}"
            );
    }

    public void RefuseSurplus(string parses)
    {
        if (NextToken() is not null)
        {
            throw lines.Error($"{InputFile.DisplayName(parses)} has no sentence left for this tree");
        }
    }

    /// <summary>Null at the end of the file.</summary>
    public Bracket? Read()
    {
        words.Clear();
        var open = new Stack<Open>();
        while (NextToken() is { } token)
        {
            firstLine = open.Count == 0 ? lines.Line : firstLine;
            if (token == "(")
            {
                Begin(open);
            }
            else if (open.Count == 0)
            {
                throw Error(token, $"expected '(' to start a tree, found '{Quote.Short(token)}'");
            }
            else if (token != ")")
            {
                AddText(open.Peek(), token);
            }
            else if (Close(open.Pop()) is var closed && open.Count == 0)
            {
                return closed ?? new Bracket("", 0, 0, []);
            }
            else if (closed is not null)
            {
                open.Peek().Children.Add(closed);
            }
        }
        return open.Count == 0
            ? null
            : throw new InputException(
                lines.Name,
                firstLine,
                $"the tree that starts here lacks {open.Count} closing brackets"
            );
    }

    public void Dispose() => lines.Dispose();

    // Treebanks also spell brackets inside words, quotes and slashes in their own ways.
    private static string Spelling(string word) =>
        Tokens
            .Fold(word)
            .Replace("-lrb-", "(", StringComparison.Ordinal)
            .Replace("-rrb-", ")", StringComparison.Ordinal)
            .Replace("\\", "", StringComparison.Ordinal)
            is var plain
        && plain is "``" or "''" or "“" or "”"
            ? "\""
            : plain;

    [GeneratedRegex("(?<=.)[-=][0-9]+", RegexOptions.CultureInvariant)]
    private static partial Regex Indices();

    private void Begin(Stack<Open> open)
    {
        if (open.TryPeek(out Open? parent))
        {
            parent.HasBrackets = parent.Word is null
                ? true
                : throw Error("(", $"expected ')' after the word '{Quote.Short(parent.Word)}'");
        }
        open.Push(
            open.Count < DeepestNesting
                ? new Open()
                : throw Error("(", $"brackets nest deeper than the limit of {DeepestNesting}")
        );
    }

    private void AddText(Open node, string token)
    {
        if (node.HasBrackets || node.Word is not null)
        {
            throw Error(token, $"the word '{Quote.Short(token)}' needs brackets and a tag of its own, as in (NN word)");
        }
        (node.Label, node.Word) = node.Label is null ? (token, null) : (node.Label, token);
    }

    private Bracket? Close(Open node)
    {
        if (node.Word is null)
        {
            return node.Children switch
            {
                [] => null,
                // A chain of single children is known by its top label. Dropping the rest bounds a tree's size by its words.
                [{ } only] => node.Label is null ? only : only with { Role = Indices().Replace(node.Label, "") },
                _ => new Bracket(
                    Indices().Replace(node.Label ?? "", ""),
                    node.Children[0].Start,
                    words.Count,
                    [.. node.Children]
                ),
            };
        }
        if (node.Label == "-NONE-")
        {
            return null;
        }
        words.Add(
            words.Count < Limits.Words
                ? node.Word
                : throw Error(")", $"the sentence has more than {Limits.Words} words, which is the limit")
        );
        return new Bracket(node.Label!, words.Count - 1, words.Count, []);
    }

    private InputException Error(string token, string cause) =>
        lines.Error($"column {column - token.Length + 1}: {cause}");

    private string? NextToken()
    {
        int skipped;
        while ((skipped = line.AsSpan(column).IndexOfAnyExcept(' ', '\t')) < 0)
        {
            if (lines.ReadLine() is not { } next)
            {
                return null;
            }
            (line, column) = (next, 0);
        }
        int start = column + skipped,
            length = line.AsSpan(start).IndexOfAny("() \t");
        column = length < 0 ? line.Length : start + Math.Max(length, 1);
        return line[start..column];
    }
}
