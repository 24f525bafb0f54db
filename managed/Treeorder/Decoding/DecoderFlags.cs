using Treeorder.Moses;

namespace Treeorder.Decoding;

/// <summary>A user's further flags for the decoder.</summary>
internal sealed record DecoderFlags(IReadOnlyList<string> Words)
{
    /// <summary>Settings that would replace our files or decorate the translations. The inis of a tuning's rounds leave them out.</summary>
    public static readonly string[] InputAndOutput =
    [
        "input-file",
        "n-best-list",
        "n-best-list-file",
        "n-best-list-size",
        "labeled-n-best-list",
        "start-translation-id",
        "report-segmentation",
        "print-alignment-info",
        "print-id",
        "output-hypo-score",
    ];

    // The flags that a user may not give. Those beyond InputAndOutput would hide the features and weights being tuned.
    private static readonly string[] Reserved =
    [
        .. InputAndOutput,
        "i",
        "t",
        "f",
        "config",
        "weight",
        "weight-add",
        "weight-overwrite",
        "weight-file",
        "wf",
        "feature",
        "feature-add",
    ];

    /// <summary>The first flag that we must set ourselves, if any.</summary>
    public string? FirstReserved => Words.FirstOrDefault(word => Reserved.Contains(SettingNames.OfFlag(word)));

    public bool SetsThreads => Has("threads");

    public bool Has(params string[] names) => Words.Any(word => names.Contains(SettingNames.OfFlag(word)));

    /// <summary>The flags with their file paths made absolute, for a decoder that runs in another folder.</summary>
    public DecoderFlags WithAbsolutePaths() =>
        new([.. Words.Select(word => NamesFile(word) ? Path.GetFullPath(word) : word)]);

    /// <summary>The flags with one of them set to this value.</summary>
    public DecoderFlags With(string name, string value) => new([.. Without(name), $"-{name}", value]);

    /// <summary>The command line without one flag and its values.</summary>
    public IEnumerable<string> Without(string name)
    {
        string? flag = null;
        foreach (string word in Words)
        {
            flag = SettingNames.OfFlag(word) ?? flag;
            if (flag != name)
            {
                yield return word;
            }
        }
    }

    // A value such as "exclusive", "0.5" or "/" is never taken for a path, even if a file of that name exists.
    private static bool NamesFile(string word) =>
        word.Any(char.IsLetter) && word.AsSpan().ContainsAny('/', '.') && Path.Exists(word);
}
