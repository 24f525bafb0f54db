using System.Text.RegularExpressions;
using Treeorder.Files;
using Treeorder.Lexical;
using Treeorder.Syntax;

namespace Treeorder.Moses;

/// <summary>
/// Finds in a decoder's input line the words, and the tree if it carries one, that the decoder will find. The cases
/// in tests/fixtures/both-languages hold the two to one reading. Whether markup is well formed is left to the decoder.
/// </summary>
internal sealed partial record InputFormat
{
    private const string TextType = "0";
    private const string LatticeType = "2";
    private const string TabbedType = "5";

    // word|TAG|HEAD|LABEL
    private const int HeadFactor = 2;
    private const int FactorsWithTree = 4;

    public static InputFormat Text { get; } = new();

    public bool IsLattice => Type == LatticeType;

    public bool IsTabbed => Type == TabbedType;

    /// <summary>False for lattices and confusion networks.</summary>
    public bool IsText => Type is TextType or TabbedType;

    public int Factors { get; private init; } = 1;

    private string Type { get; init; } = TextType;

    private bool HasMarkup { get; init; }

    /// <summary>Null where a token is never split.</summary>
    private string? Delimiter { get; init; } = "|";

    /// <summary>The flags are a decoder's command line, which overrides the ini.</summary>
    public static InputFormat Of(MosesIni ini, IReadOnlyList<string>? flags = null)
    {
        string[] Setting(string name) => ini.Setting(name, flags ?? []);
        string delimiter = Setting("factor-delimiter").FirstOrDefault("|");
        return new InputFormat
        {
            Type = Setting("inputtype").FirstOrDefault(TextType),
            Factors = Math.Max(1, Setting("input-factors").Sum(line => Tokens.Split(line).Length)),
            HasMarkup = Setting("xml-input") is [not "pass-through", ..],
            Delimiter = delimiter == "none" ? null : delimiter,
        };
    }

    /// <summary>A line's words, and TAG|HEAD|LABEL for each if it carries a tree. A fault's message lacks file and line.</summary>
    public (string[] Words, string? Tree) Parse(string line)
    {
        string[] columns = IsTabbed ? line.Split('\t') : [line];
        string text = Segment().Replace(columns[0], "$1");
        string[] tokens = Tokens.Split(HasMarkup ? AnyTag().Replace(text, " ") : text);
        if (tokens.Length > Limits.Words)
        {
            throw new InputException(Limits.TooManyWords(tokens.Length));
        }
        string[][] factored = Array.ConvertAll(tokens, SplitFactors);
        string column = columns.ElementAtOrDefault(1)?.Trim(' ') ?? "";
        return (Array.ConvertAll(factored, factors => factors[0]), column.Length > 0 ? column : TreeIn(factored));
    }

    /// <summary>The words of the line that the reader has just given, and its tree, checked.</summary>
    public (string[] Words, Parse? Parse) Split(string line, LineReader reader)
    {
        try
        {
            (string[] words, string? tree) = Parse(line);
            if (tree is null || words.Length == 0)
            {
                return (words, null);
            }
            var parse = new Parse(InlineTree.Read(words, tree).Words, [], [], reader.Name, reader.Line);
            _ = parse.ToTree(TreeColumns.Default);
            return (words, parse);
        }
        catch (InputException error)
        {
            throw reader.Error(error.Message);
        }
    }

    // Without a number for a head, these are the factors of a factored model, such as word|lemma|tag|morphology.
    private string? TreeIn(string[][] factored)
    {
        bool isTree =
            Factors >= FactorsWithTree
            && Array.Exists(factored, factors =>
                factors.Length > HeadFactor && factors[HeadFactor].All(char.IsAsciiDigit)
            );
        return isTree
            ? string.Join(' ', factored.Select(factors => string.Join('|', factors[1..FactorsWithTree])))
            : null;
    }

    private string[] SplitFactors(string token)
    {
        if (Delimiter is null || (Factors == 1 && token.StartsWith(Delimiter, StringComparison.Ordinal)))
        {
            return [token];
        }
        string[] factors = token.Split(Delimiter);
        if (factors.Length < Factors || factors.Take(Factors).Contains(""))
        {
            throw new InputException($"'{Quote.Short(token)}' lacks one of the {Factors} input-factors");
        }
        return factors;
    }

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex AnyTag();

    // Moses drops this element around a line, whatever xml-input says.
    [GeneratedRegex(@"^[ \t]*<seg(?: [^>]*)?>(.*?)(?:</seg>)?[ \t]*$")]
    private static partial Regex Segment();
}
