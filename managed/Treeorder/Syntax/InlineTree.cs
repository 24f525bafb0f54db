using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Syntax;

/// <summary>A tree that travels in the input line: TAG|HEAD|LABEL for each word, heads from 1.</summary>
internal static class InlineTree
{
    public static Parse Read(IReadOnlyList<string> tokens, string text)
    {
        string[] items = Tokens.Split(Nfc.Normalize(text));
        if (items.Length != tokens.Count)
        {
            throw new InputException(
                $"the sentence has {tokens.Count} words, and the tree in the line has {items.Length}"
            );
        }
        ParsedWord[] words =
        [
            .. items.Select(
                (item, i) =>
                    item.Split('|') is [{ Length: > 0 } tag, var head, { Length: > 0 } label]
                    && Numbers.TryParseIndex(head, out int number)
                        ? new ParsedWord(
                            tokens[i],
                            "_",
                            Tokens.Unescape(tag),
                            Tokens.Unescape(tag),
                            "_",
                            number - 1,
                            Tokens.Unescape(label),
                            "_"
                        )
                        : throw new InputException(
                            $"expected TAG|HEAD|LABEL for word {i + 1}, found '{Quote.Short(item)}'"
                        )
            ),
        ];
        return new Parse(words, [], [], "input", 1);
    }
}
