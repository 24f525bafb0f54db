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

    // The others would hide the features and weights that are being tuned.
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
    public string? FirstReserved => Words.FirstOrDefault(word => Reserved.Contains(NameOf(word)));

    public bool Has(params string[] names) => Words.Any(word => names.Contains(NameOf(word)));

    /// <summary>A setting's values from its flag, or else from the ini's section of the first name.</summary>
    public string[] Setting(MosesIni ini, params string[] names) =>
        Has(names)
            ?
            [
                .. Words
                    .SkipWhile(word => !names.Contains(NameOf(word)))
                    .Skip(1)
                    .TakeWhile(word => NameOf(word) is null),
            ]
            : [.. ini.Section(names[0]).Select(line => line.Text)];

    private static string? NameOf(string word) =>
        word is ['-', not (>= '0' and <= '9'), ..] ? word.TrimStart('-') : null;
}
