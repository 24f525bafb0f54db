using System.Globalization;
using Treeorder.Files;

namespace Treeorder.Features.Contract;

/// <summary>A checked [feature] line, such as "DependencySwap name=DS parses=a.conllu".</summary>
internal sealed class FeatureLine
{
    // The keys that every Moses feature takes, and that the decoder handles itself.
    private static readonly string[] MosesKeys =
    [
        "name",
        "num-features",
        "tuneable",
        "tuneable-components",
        "verbosity",
        "filterable",
        "require-sorting-after-source-context",
    ];

    private readonly Dictionary<string, string> values = [];

    /// <param name="type">What the line's first word names.</param>
    /// <param name="items">The line's further words.</param>
    /// <param name="earlier">
    /// The lines before this one. As in Moses, a feature without name= is numbered among the unnamed ones of its type.
    /// </param>
    public FeatureLine(FeatureType type, IEnumerable<string> items, IEnumerable<FeatureLine>? earlier)
    {
        Type = type;
        foreach (string item in items)
        {
            Add(item);
        }
        int unnamedBefore = earlier?.Count(other => other.Type == Type && !other.Has("name")) ?? 0;
        Name = values.GetValueOrDefault("name") ?? $"{Type.Name}{unnamedBefore}";
        NamesSparse = Type.HasSparse && Flag("named");
        if (!char.IsAsciiLetter(Name[0]) || !Name.All(char.IsAsciiLetterOrDigit))
        {
            throw Error(
                $"the name '{Quote.Short(Name)}' must be a letter followed by letters and digits, or Moses' tuners misread it"
            );
        }
        if (
            values.TryGetValue("num-features", out string? count)
            && count != Type.DenseCount.ToString(CultureInfo.InvariantCulture)
        )
        {
            throw Error($"num-features is {Quote.Short(count)}, and this feature has {Type.DenseCount}");
        }
    }

    public FeatureType Type { get; }
    public string Name { get; }
    public bool NamesSparse { get; }

    public bool Has(string key) => values.ContainsKey(key);

    /// <summary>The value of an option that has choices. The first choice is the default.</summary>
    public string Choice(string key) => values.GetValueOrDefault(key) ?? OptionOf(key).Choices[0];

    public int Count(string key) =>
        values.TryGetValue(key, out string? given) ? CountOf(key, given) : OptionOf(key).DefaultCount!.Value;

    public bool Flag(string key) => Choice(key) == "true";

    public string[] Paths(string key, string? fallbackDirectory) =>
        [
            .. CommaList
                .Split(values.GetValueOrDefault(key, ""))
                .Select(path => InputFile.Resolve(path, fallbackDirectory)),
        ];

    public InputException Error(string cause) => new($"feature {Type.Name}: {cause}");

    private FeatureOption OptionOf(string key) => Type.Options.First(option => option.Key == key);

    private int CountOf(string key, string given) =>
        int.TryParse(given, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count > 0
            ? count
            : throw Error($"{key} takes a whole number from 1 up, not '{Quote.Short(given)}'");

    private string ChoiceOf(FeatureOption option, string given)
    {
        string choice = given.ToLowerInvariant() switch
        {
            "1" or "yes" => "true",
            "0" or "no" => "false",
            var other => other,
        };
        if (!option.Choices.Contains(choice))
        {
            throw Error($"{option.Key} takes {string.Join(" or ", option.Choices)}, not '{Quote.Short(given)}'");
        }
        return choice;
    }

    private void Add(string item)
    {
        if (item.Split('=', 2) is not [{ Length: > 0 } key, { Length: > 0 } value])
        {
            throw Error($"expected key=value, found '{Quote.Short(item)}'");
        }
        FeatureOption? option = Type.Options.FirstOrDefault(known => known.Key == key);
        if (option is null && !MosesKeys.Contains(key))
        {
            string known = string.Join(", ", Type.Options.Select(other => other.Key));
            throw Error($"unknown option '{Quote.Short(key)}'; it takes name, {known}");
        }
        if (option is { DefaultCount: not null })
        {
            CountOf(key, value);
        }
        else if (option is { IsPath: false })
        {
            value = ChoiceOf(option, value);
        }
        if (!values.TryAdd(key, value))
        {
            throw Error($"{key} is given twice");
        }
    }
}
