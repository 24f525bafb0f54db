using Treeorder.Files;
using Treeorder.Lexical;
using Treeorder.Syntax;

namespace Treeorder.Checks;

/// <summary>
/// Walks a text and its trees in step. Where one of them has lost a sentence it looks ahead for the next pair that
/// matches, so that one fault is one problem and not one for every later line.
/// </summary>
internal sealed class TextWithTrees(LineReader text, LineReader parses, Problems problems)
{
    private const int Reach = 40;

    private readonly List<TextLine> lines = [];
    private readonly List<TreeEntry> trees = [];

    /// <summary>The words that each line's links count, or null where they are not known.</summary>
    public IEnumerable<string[]?> Walk()
    {
        using IEnumerator<TextLine> moreLines = problems
            .Lines(text)
            .Select(line => TextLine.Of(line, text.Line))
            .GetEnumerator();
        using IEnumerator<TreeEntry> moreTrees = TreeCheck.Read(parses, problems).Select(TreeEntry.Of).GetEnumerator();
        while (Fill(lines, moreLines) | Fill(trees, moreTrees))
        {
            (bool takesLine, bool takesTree) = Advance();
            if (takesLine)
            {
                // The links may have been made for a tree that counts "New York" as one word.
                yield return takesTree && trees[0].Parse is { } parse && parse.Forms.Any(form => form.Contains(' '))
                    ? [.. parse.Forms]
                    : lines[0].Words;
                lines.RemoveAt(0);
            }
            trees.RemoveRange(0, takesTree ? 1 : 0);
        }
    }

    private static bool Fill<T>(List<T> window, IEnumerator<T> more)
    {
        while (window.Count < Reach && more.MoveNext())
        {
            window.Add(more.Current);
        }
        return window.Count > 0;
    }

    private (bool Line, bool Tree) Advance()
    {
        if (lines is [{ Words: [] }, ..])
        {
            return (true, false);
        }
        (int linesAhead, int treesAhead) =
            lines.Count == 0 ? (0, 1)
            : trees.Count == 0 ? (1, 0)
            : NextMatch();
        if (linesAhead > 0 && treesAhead == 0)
        {
            problems.Error(
                text.Name,
                lines[0].Number,
                trees.Count == 0
                    ? $"{parses.Name} has no tree left for this line"
                    : $"has no tree: the next one, at {trees[0].Parse!.Location}, is that of a later line"
            );
            return (true, false);
        }
        if (linesAhead == 0 && treesAhead > 0)
        {
            if (trees[0].Parse is { } surplus)
            {
                problems.Error(
                    parses.Name,
                    surplus.Line,
                    lines.Count == 0
                        ? $"{text.Name} has no line left for this tree"
                        : $"this tree has no line: {text.Name}:{lines[0].Number} matches a later tree"
                );
            }
            return (false, true);
        }
        if (linesAhead > 0 && (lines[0].Words, trees[0].Parse) is ({ } words, { } parse))
        {
            problems.Error(
                text.Name,
                lines[0].Number,
                $"does not match the tree at {parse.Location}: {parse.FirstDifference(words)}"
            );
        }
        return (true, true);
    }

    /// <summary>The nearest line and tree that match, counting both ways; (1, 1) if there are none in reach.</summary>
    private (int Lines, int Trees) NextMatch()
    {
        if (trees[0].Holds(lines[0]))
        {
            return (0, 0);
        }
        // Two sentences in each other's place are two mismatches, not a loss and a surplus.
        if (
            trees[0].Parse is null
            || lines[0].Words is null
            || (
                trees is [_, var second, ..]
                && lines is [_, var next, ..]
                && second.Holds(lines[0])
                && trees[0].Holds(next)
            )
        )
        {
            return (1, 1);
        }
        for (int distance = 1; distance < lines.Count + trees.Count - 1; distance++)
        {
            for (
                int line = Math.Max(0, distance - trees.Count + 1);
                line <= Math.Min(distance, lines.Count - 1);
                line++
            )
            {
                if (trees[distance - line].Holds(lines[line]))
                {
                    return (line, distance - line);
                }
            }
        }
        return (1, 1);
    }

    private static string KeyOf(IEnumerable<string> words) => string.Join('\n', words.Select(Tokens.Fold));

    private sealed record TextLine(long Number, string[]? Words, string? Key)
    {
        public static TextLine Of(string? line, long number)
        {
            string[]? words = line is null ? null : Tokens.Split(line);
            return new TextLine(number, words, words is null ? null : KeyOf(words));
        }
    }

    private sealed record TreeEntry(Parse? Parse, string? Key, string? KeyOfWholeTokens)
    {
        public static TreeEntry Of(Parse? parse) =>
            new(
                parse,
                parse is null ? null : KeyOf(parse.Forms),
                parse?.WithWholeTokens() is { } whole ? KeyOf(whole.Forms) : null
            );

        public bool Holds(TextLine line) => line.Key is not null && (line.Key == Key || line.Key == KeyOfWholeTokens);
    }
}
