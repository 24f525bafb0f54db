using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Syntax;

/// <summary>One word of a CoNLL-U sentence. Head counts from 0, and is -1 for a root.</summary>
internal readonly record struct ParsedWord(
    string Form,
    string Lemma,
    string Upos,
    string Xpos,
    string Feats,
    int Head,
    string Label,
    string Misc
);

/// <summary>A surface token that stands for the words First..Last, as "zum" does for "zu dem".</summary>
internal readonly record struct MultiwordToken(string Form, int First, int Last);

/// <summary>A sentence as its CoNLL-U file has it.</summary>
public sealed class Parse
{
    internal Parse(ParsedWord[] words, MultiwordToken[] multiwordTokens, string[] comments, string file, long line) =>
        (Words, MultiwordTokens, Comments, File, Line) = (words, multiwordTokens, comments, file, line);

    public int Count => Words.Length;
    public IEnumerable<string> Forms => Words.Select(word => word.Form);

    /// <summary>"file:line" of the sentence's first row.</summary>
    public string Location => $"{File}:{Line}";

    internal ParsedWord[] Words { get; }
    internal MultiwordToken[] MultiwordTokens { get; }
    internal string[] Comments { get; }
    internal string File { get; }
    internal long Line { get; }
    internal bool HasXpos => Array.Exists(Words, word => word.Xpos != "_");

    public DependencyTree ToTree(TreeColumns columns)
    {
        if (columns.Tags == TagColumn.Xpos && !HasXpos)
        {
            throw new InputException(
                File,
                Line,
                "the tree has no XPOS tags, which the model or the tags option asks for; use upos, in training too"
            );
        }
        bool xpos = HasXpos && columns.Tags != TagColumn.Upos;
        return new DependencyTree(
            Array.ConvertAll(Words, word => Tokens.Fold(word.Form)),
            Array.ConvertAll(Words, word => xpos ? word.Xpos : word.Upos),
            Array.ConvertAll(Words, word => word.Head < 0 ? "root"
                : columns.Subtypes ? word.Label
                : WithoutSubtype(word.Label)),
            Array.ConvertAll(Words, word => word.Head)
        )
        {
            TagColumn = xpos ? TagColumn.Xpos : TagColumn.Upos,
        };
    }

    /// <summary>This parse with one word for each token, or null if the tokens are another sentence.</summary>
    internal Parse? Match(IReadOnlyList<string> tokens)
    {
        bool Same(Parse parse) =>
            parse.Count == tokens.Count && parse.Forms.Select(Tokens.Fold).SequenceEqual(tokens.Select(Tokens.Fold));
        return Same(this) ? this
            : WithWholeTokens() is { } whole && Same(whole) ? whole
            : null;
    }

    internal string FirstDifference(IReadOnlyList<string> tokens)
    {
        int at = Forms.Zip(tokens).TakeWhile(pair => Tokens.Fold(pair.First) == Tokens.Fold(pair.Second)).Count();
        string ours =
            at < Count
                ? $"'{Quote.Short(Words[at].Form)}'{(Words[at].Form.Contains(' ') ? ", a form with a space," : "")}"
                : "nothing";
        return $"token {at + 1} is {(at < tokens.Count ? $"'{Quote.Short(tokens[at])}'" : "missing")} in the text and {ours} in the tree";
    }

    /// <summary>Each multi-word token becomes one word, like the highest of its words. Null if there is none.</summary>
    internal Parse? WithWholeTokens()
    {
        if (MultiwordTokens.Length == 0)
        {
            return null;
        }
        int[] depths = ToTree(TreeColumns.Default).Depths;
        int[] position = new int[Count];
        var merged = new List<ParsedWord>();
        for (int word = 0, next = 0; word < Count; )
        {
            MultiwordToken token =
                next < MultiwordTokens.Length && MultiwordTokens[next].First == word
                    ? MultiwordTokens[next++]
                    : new MultiwordToken(Words[word].Form, word, word);
            int highest = word;
            for (; word <= token.Last; word++)
            {
                position[word] = merged.Count;
                highest = depths[word] < depths[highest] ? word : highest;
            }
            merged.Add(Words[highest] with { Form = token.Form });
        }
        return new Parse(
            [.. merged.Select(word => word with { Head = word.Head < 0 ? -1 : position[word.Head] })],
            [],
            Comments,
            File,
            Line
        );
    }

    private static string WithoutSubtype(string label) =>
        label.IndexOf(':') is > 0 and int colon ? label[..colon] : label;
}
