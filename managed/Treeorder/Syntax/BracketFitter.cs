using Treeorder.Lexical;

namespace Treeorder.Syntax;

/// <summary>Moves the edges of constituents from a parser's words to other tokens of the same sentence.</summary>
internal static class BracketFitter
{
    /// <summary>Null if the tokens are another sentence. A constituent that is left without a token goes.</summary>
    public static Bracket? Fit(Bracket tree, Lettering words, Lettering tokens)
    {
        if (!tokens.Matches(words) || new TokenOverlap(tokens, words) is not { IsEmpty: false } overlap)
        {
            return null;
        }
        // A token goes with the word that has most of it, but a quote that was moved cannot go back.
        int[] tokensBefore = new int[words.TokenCount + 1];
        int word = 0;
        for (int token = 0; token < tokens.TokenCount; token++)
        {
            word = Math.Max(word, overlap.WordOf(token));
            tokensBefore[word + 1]++;
        }
        for (int i = 1; i < tokensBefore.Length; i++)
        {
            tokensBefore[i] += tokensBefore[i - 1];
        }
        return Moved(tree, tokensBefore);
    }

    private static Bracket? Moved(Bracket node, int[] tokensBefore)
    {
        int start = tokensBefore[node.Start];
        int end = tokensBefore[node.End];
        Bracket[] children =
            node.Children.Length > 0
                ? [.. node.Children.Select(child => Moved(child, tokensBefore)).OfType<Bracket>()]
                :
                [
                    .. Enumerable
                        .Range(start, end - start)
                        .Select(token => new Bracket(node.Label, token, token + 1, [])),
                ];
        return children switch
        {
            [] => null,
            [var only] => only with { Role = node.Role },
            _ => node with { Start = start, End = end, Children = children },
        };
    }
}
