using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Moses;

/// <summary>A line of the [feature] section: "Type key=value ...".</summary>
internal sealed class IniFeature
{
    private readonly OrderedDictionary<string, string> options = [];

    /// <summary>countType numbers a feature that has no name=, as Moses does.</summary>
    public IniFeature(IniLine line, string file, Func<string, int> countType)
    {
        string[] words = Tokens.Split(line.Text);
        (Type, Line) = (words[0], line.Line);
        foreach (string word in words[1..])
        {
            if (word.Split('=', 2) is not [{ Length: > 0 } key, string value])
            {
                throw new InputException(
                    file,
                    Line,
                    $"expected key=value, found '{Quote.Short(word)}'; a path cannot hold a space"
                );
            }
            if (!options.TryAdd(key, value))
            {
                throw new InputException(file, Line, $"{Quote.Short(key)}= is given twice");
            }
        }
        Name = this["name"] ?? $"{Type}{countType(Type)}";
    }

    public string Type { get; }

    public string Name { get; }

    /// <summary>The line in the file, from 1; 0 for a feature added since.</summary>
    public int Line { get; }

    public IEnumerable<KeyValuePair<string, string>> Options => options;

    /// <summary>An option's value. Null is absent, and setting null removes it.</summary>
    public string? this[string key]
    {
        get => options.GetValueOrDefault(key);
        set
        {
            if (value is null)
            {
                options.Remove(key);
            }
            else
            {
                options[key] = value;
            }
        }
    }

    public override string ToString() =>
        string.Join(' ', [Type, .. options.Select(option => $"{option.Key}={option.Value}")]);
}
