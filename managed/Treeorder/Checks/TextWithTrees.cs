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
    // How many lines or trees may be lost in a row. The search takes the square of it for each faulty line.
    private const int Reach = 40;

    private readonly Window<TextLine> lines = new(problems.Lines(text).Select(line => new TextLine(text.Line, line)));

    // A broken tree stands as null.
    private readonly Window<Parse?> trees = new(TreeCheck.Read(parses, problems));
    private readonly FitCount fitCount = new();

    /// <summary>The words that each line's links count, or null where they are not known.</summary>
    public IEnumerable<string[]?> Walk()
    {
        while (lines.Has(0))
        {
            TextLine line = lines[0];
            if (line.Words is not [])
            {
                TakeTreesOf(line);
            }
            lines.Drop(1);
            yield return line.Words;
        }
        for (; trees.Has(0); trees.Drop(1))
        {
            if (trees[0] is { Lettering.Length: > 0 } surplus)
            {
                problems.Error(parses.Name, surplus.Line, $"{text.Name} has no line left for this tree");
            }
        }
        Notices.Tell(fitCount.Take(parses.Name));
    }

    private void TakeTreesOf(TextLine line)
    {
        if (!trees.Has(0))
        {
            problems.Error(text.Name, line.Number, $"{parses.Name} has no tree left for this line");
            return;
        }
        if (FitOf(0, 0) is { } fit)
        {
            fitCount.Add(fit);
            trees.Drop(fit.Trees);
            return;
        }
        switch (NextMatch())
        {
            case (0, int surplusTrees):
                DropSurplus(surplusTrees, line);
                TakeTreesOf(line);
                break;
            case (_, 0):
                string next = trees[0]!.Location;
                problems.Error(
                    text.Name,
                    line.Number,
                    $"has no tree: the next one, at {next}, is that of a later line"
                );
                break;
            case (int linesAhead, int treesAhead):
                ReportMismatch(line);
                // Where the next line is in step again, all the trees before it were this line's sentences.
                trees.Drop(linesAhead == 1 ? treesAhead : 1);
                break;
        }
    }

    private void DropSurplus(int count, TextLine line)
    {
        for (int i = 0; i < count; i++)
        {
            if (trees[i] is { } surplus)
            {
                string cause = $"this tree has no line: {text.Name}:{line.Number} matches a later tree";
                problems.Error(parses.Name, surplus.Line, cause);
            }
        }
        trees.Drop(count);
    }

    private void ReportMismatch(TextLine line)
    {
        if (line.Fitter is { } fitter && trees[0] is { } parse)
        {
            string difference = fitter.Difference(From(0));
            string cure = Cures.ForLineWithoutTree(line.Words!);
            problems.Error(
                text.Name,
                line.Number,
                $"does not match the tree at {parse.Location}: {difference}; {cure}"
            );
        }
    }

    /// <summary>The nearest line and tree that match, counting both ways; (1, 1) if there are none in reach.</summary>
    private (int Lines, int Trees) NextMatch()
    {
        bool isUnreadable = trees[0] is null || lines[0].Words is null;
        // Two sentences in each other's place are two mismatches, not a loss and a surplus.
        if (isUnreadable || (FitOf(0, 1) is not null && FitOf(1, 0) is not null))
        {
            return (1, 1);
        }
        for (int distance = 1; distance < 2 * Reach; distance++)
        {
            for (int line = Math.Max(0, distance - Reach + 1); line <= Math.Min(distance, Reach - 1); line++)
            {
                if (FitOf(line, distance - line) is not null)
                {
                    return (line, distance - line);
                }
            }
        }
        return (1, 1);
    }

    private Fit? FitOf(int line, int tree) => lines.Has(line) ? lines[line].Fitter?.Fit(From(tree)) : null;

    private TreesAhead From(int tree) => distance => trees.Has(tree + distance) ? trees[tree + distance] : null;

    private sealed class TextLine(long number, string? line)
    {
        public long Number => number;

        /// <summary>Null for a line that cannot be decoded.</summary>
        public string[]? Words { get; } = line is null ? null : Tokens.Split(line);

        public TreeFitter? Fitter => Words is null or [] ? null : field ??= new TreeFitter(Words);
    }

    /// <summary>The next items of a sequence, read as far as they are asked for.</summary>
    private sealed class Window<T>(IEnumerable<T> items)
    {
        private readonly IEnumerator<T> more = items.GetEnumerator();
        private readonly List<T> ahead = [];

        public T this[int index] => ahead[index];

        public bool Has(int index)
        {
            while (ahead.Count <= index && more.MoveNext())
            {
                ahead.Add(more.Current);
            }
            return index < ahead.Count;
        }

        public void Drop(int count) => ahead.RemoveRange(0, count);
    }
}
