using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Syntax;

/// <summary>A parse with its place in its own file, and among all files of the index. Both count from 0.</summary>
internal sealed record IndexedParse(Parse Parse, int Position, int Ordinal);

/// <summary>Finds a parse by its words, so that a parse file cannot drift out of step with the input.</summary>
internal sealed class ParseIndex
{
    private readonly Dictionary<string, List<IndexedParse>> byWords = [];
    private readonly string files;

    public ParseIndex(IReadOnlyList<string> paths)
    {
        files = string.Join(", ", paths);
        var folded = new Dictionary<string, string>();
        string Fold(string form) =>
            folded.TryGetValue(form, out string? known) ? known : folded[form] = Tokens.Fold(form);
        void Add(Parse parse, int position)
        {
            string key = Key(parse.Forms.Select(Fold));
            (byWords.GetValueOrDefault(key) ?? (byWords[key] = [])).Add(
                new IndexedParse(parse, position, Parses.Count)
            );
        }
        foreach (string path in paths)
        {
            foreach ((int position, Parse parse) in Conllu.Read(path).Index())
            {
                Add(parse, position);
                if (parse.WithWholeTokens() is { } whole)
                {
                    Add(whole, position);
                }
                Parses.Add(parse);
            }
        }
    }

    /// <summary>The parses of all files, by ordinal.</summary>
    public List<Parse> Parses { get; } = [];

    /// <summary>Among equal sentences, the one at the input's own line (from 0) wins, else the first.</summary>
    public IndexedParse? Find(IReadOnlyList<string> tokens, long line) =>
        byWords.TryGetValue(Key(tokens.Select(Tokens.Fold)), out List<IndexedParse>? found)
            ? found.Find(entry => entry.Position == line) ?? found[0]
            : null;

    /// <summary>Why Find found nothing: the nearest candidate, and where it differs.</summary>
    public string DescribeMiss(IReadOnlyList<string> tokens)
    {
        string[] words = [.. tokens.Select(Tokens.Fold)];
        HashSet<string> bag = [.. words];
        double Likeness(string key)
        {
            string[] other = key.Split('\n');
            return (other.Count(bag.Contains) + (0.5 * other.AsSpan().CommonPrefixLength(words)))
                / Math.Max(other.Length, words.Length);
        }
        string miss = $"no parse of '{Quote.Short(string.Join(' ', tokens))}' in {files}";
        if (byWords.Count == 0)
        {
            return $"{miss}, which holds no trees";
        }
        Parse nearest = byWords.MaxBy(entry => Likeness(entry.Key)).Value[0].Parse;
        return $"{miss}; the nearest is at {nearest.Location}: {nearest.FirstDifference(tokens)}";
    }

    private static string Key(IEnumerable<string> folded) => string.Join('\n', folded);
}
