using System.IO.Enumeration;
using Treeorder.Features;

namespace Treeorder.Inspection;

/// <summary>Finds features by a part of their name or of their wording. "*" stands for any text, and case is ignored.</summary>
internal sealed class NamePattern(string pattern)
{
    private readonly string expression =
        $"*{pattern.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("?", @"\?", StringComparison.Ordinal)}*";
    private readonly Dictionary<string, bool> known = [];

    public bool Matches(string name)
    {
        if (!known.TryGetValue(name, out bool matches))
        {
            string[] spellings = [name, string.Join('_', SparseName.Decode(name)), Wording.Of(name).ToString()];
            matches = Array.Exists(spellings, spelling => FileSystemName.MatchesSimpleExpression(expression, spelling));
            known[name] = matches;
        }
        return matches;
    }
}
