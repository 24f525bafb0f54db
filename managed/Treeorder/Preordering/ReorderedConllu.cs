using System.Globalization;
using System.Text;
using Treeorder.Syntax;

namespace Treeorder.Preordering;

/// <summary>Writes a parse with its words in a new order and the same tree over them.</summary>
internal static class ReorderedConllu
{
    /// <summary>With the blank line that ends it. A multi-word token survives where its words stay together and in order.</summary>
    public static string Format(Parse parse, int[] order)
    {
        int[] ranks = WordOrder.Ranks(order);
        Dictionary<int, MultiwordToken> intact = parse
            .MultiwordTokens.Where(token =>
                Enumerable.Range(token.First, token.Last - token.First).All(word => ranks[word + 1] == ranks[word] + 1)
            )
            .ToDictionary(token => token.First);
        var text = new StringBuilder();
        foreach (string comment in parse.Comments)
        {
            bool isText =
                comment.AsSpan(1).TrimStart(' ') is ['t', 'e', 'x', 't', .. var rest]
                && rest.TrimStart(' ').StartsWith('=');
            text.Append(isText ? $"# text = {string.Join(' ', order.Select(word => parse.Words[word].Form))}" : comment)
                .Append('\n');
        }
        foreach ((int place, int position) in order.Index())
        {
            if (intact.TryGetValue(position, out MultiwordToken token))
            {
                text.Append(
                    CultureInfo.InvariantCulture,
                    $"{place + 1}-{ranks[token.Last] + 1}\t{token.Form}\t_\t_\t_\t_\t_\t_\t_\t_\n"
                );
            }
            ParsedWord word = parse.Words[position];
            text.Append(
                CultureInfo.InvariantCulture,
                $"{place + 1}\t{word.Form}\t{word.Lemma}\t{word.Upos}\t{word.Xpos}\t{word.Feats}\t{(word.Head < 0 ? 0 : ranks[word.Head] + 1)}\t{word.Label}\t_\t{OriginalOrder.Noted(word.Misc, position)}\n"
            );
        }
        return text.Append('\n').ToString();
    }
}
