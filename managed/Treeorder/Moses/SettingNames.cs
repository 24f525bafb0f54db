namespace Treeorder.Moses;

/// <summary>A section of a moses.ini is also a decoder's flag, and either may go by a short name.</summary>
internal static class SettingNames
{
    public const string DistortionLimit = "distortion-limit";

    /// <summary>The value of <see cref="DistortionLimit"/> that allows any jump.</summary>
    public const int NoDistortionLimit = -1;

    /// <summary>The full name of a setting that this library reads or replaces. Any other name is returned as it is.</summary>
    public static string Full(string name) =>
        name switch
        {
            "dl" => DistortionLimit,
            "fd" => "factor-delimiter",
            "i" => "input-file",
            "t" => "report-segmentation",
            "th" => "threads",
            "wf" => "weight-file",
            "xb" => "xml-brackets",
            "xi" => "xml-input",
            _ => name,
        };

    /// <summary>The setting that a word of a command line names; null for a value, such as -1.</summary>
    public static string? OfFlag(string word) =>
        word is ['-', not (>= '0' and <= '9'), ..] ? Full(word.TrimStart('-')) : null;
}
