using System.Text.RegularExpressions;
using Treeorder.Decoding;
using Treeorder.Lexical;
using Treeorder.Moses;

namespace Treeorder.Tuning.Lists;

/// <summary>Finds in an input line the words, and the tree if it carries one, that the decoder will find.</summary>
internal sealed partial class SourceFormat(MosesIni ini, DecoderFlags flags)
{
    private const int FactorsWithTree = 4;

    private readonly string type = flags.Setting(ini, "inputtype").FirstOrDefault("0");
    private readonly string delimiter = flags.Setting(ini, "factor-delimiter", "fd").FirstOrDefault("|");
    private readonly bool markup =
        flags.Setting(ini, "xml-input", "xi").FirstOrDefault("pass-through") != "pass-through";
    private readonly int factors = flags.Setting(ini, "input-factors").Length;

    /// <summary>False for lattices and confusion networks.</summary>
    public bool IsText => type is "0" or "5";

    public (string[] Words, string? Tree) Parse(string line)
    {
        string[] columns = type == "5" ? line.Split('\t') : [line];
        string text = Segment().Replace(columns[0], "$1");
        string[][] tokens = Array.ConvertAll(Tokens.Split(markup ? Tag().Replace(text, " ") : text), Factors);
        string? tree =
            columns is [_, string column, ..] && column.Trim().Length > 0 ? column
            : factors >= FactorsWithTree
                ? string.Join(' ', tokens.Select(token => string.Join('|', token.Take(FactorsWithTree).Skip(1))))
            : null;
        return (Array.ConvertAll(tokens, token => token[0]), tree);
    }

    private string[] Factors(string token) =>
        delimiter == "none" || token.StartsWith(delimiter, StringComparison.Ordinal) ? [token] : token.Split(delimiter);

    [GeneratedRegex(@"^\s*<seg(?: [^>]*)?>(.*?)(?:</seg>)?$")]
    private static partial Regex Segment();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();
}
