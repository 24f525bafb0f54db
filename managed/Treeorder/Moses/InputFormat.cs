using System.Text.RegularExpressions;
using Treeorder.Files;
using Treeorder.Lexical;
using Treeorder.Syntax;

namespace Treeorder.Moses;

/// <summary>How a moses.ini says that its input is written.</summary>
internal sealed partial record InputFormat(
    bool IsLattice = false,
    bool IsTabbed = false,
    int Factors = 1,
    bool HasMarkup = false
)
{
    private const int FactorsWithTree = 4;

    public static InputFormat Text { get; } = new();

    public static InputFormat Of(MosesIni ini)
    {
        string? type = ini.Section("inputtype") is [var line, ..] ? line.Text : null;
        return new InputFormat(
            type == "2",
            type == "5",
            Math.Max(1, ini.Section("input-factors").Count),
            ini.Section("xml-input") is [{ Text: not "pass-through" }, ..]
        );
    }

    /// <summary>A line's words, and the tree that it carries after a tab or in its factors.</summary>
    public (string[] Words, Parse? Parse) Split(string line, LineReader reader)
    {
        string[] columns = IsTabbed ? line.Split('\t') : [line];
        string[] words = Tokens.Split((HasMarkup ? AnyTag() : SegmentTag()).Replace(columns[0], " "));
        string? tree = columns is [_, { Length: > 0 } second, ..] ? second : null;
        if (Factors > 1)
        {
            string[][] factored = Array.ConvertAll(words, word =>
                word.Split('|') is var factors && factors.Length >= Factors
                    ? factors
                    : throw reader.Error($"'{Quote.Short(word)}' lacks one of the {Factors} input-factors")
            );
            words = Array.ConvertAll(factored, factors => factors[0]);
            tree ??=
                Factors < FactorsWithTree
                    ? null
                    : string.Join(' ', factored.Select(factors => string.Join('|', factors[1..FactorsWithTree])));
        }
        if (words.Length > Limits.Words)
        {
            throw reader.Error($"the sentence has {words.Length} words, and the limit is {Limits.Words}");
        }
        try
        {
            Parse? parse =
                tree is null || words.Length == 0
                    ? null
                    : new Parse(InlineTree.Read(words, tree).Words, [], [], reader.Name, reader.Line);
            _ = parse?.ToTree(TreeColumns.Default);
            return (words, parse);
        }
        catch (InputException error)
        {
            throw reader.Error(error.Message);
        }
    }

    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex AnyTag();

    [GeneratedRegex("^ *<seg( [^<>]*)?>|</seg>$")]
    private static partial Regex SegmentTag();
}
