using System.Globalization;
using Treeorder.Decoding;
using Treeorder.Moses;

namespace Treeorder.Workflows;

/// <summary>Whether a system's text tables are kept once they have been binarized for our decoder.</summary>
internal enum TextTables
{
    Keep,

    /// <summary>The text tables are removed if they are new and large.</summary>
    Auto,
    Remove,
}

/// <summary>The system that every recipe trains where the user has none. The defaults are for sentences of any length.</summary>
internal sealed record NewSystem
{
    public const int DefaultOrder = 5;
    public const int DefaultDistortionLimit = 20;

    private const string CubePruning = "1";
    private const string PopLimit = "1000";

    /// <summary>The search flags for tuning, which decodes many times and so needs a faster search.</summary>
    public static DecoderFlags TuningSearch { get; } = new(["-cube-pruning-pop-limit", "400"]);

    public int Order { get; init; } = DefaultOrder;

    public int DistortionLimit { get; init; } = DefaultDistortionLimit;

    public TextTables TextTables { get; init; }

    /// <summary>Whether to use cube pruning. With a large distortion limit, the default stack search is far slower.</summary>
    public bool UsesCubePruning { get; init; } = true;

    public void SetDistortionLimit(MosesIni ini) =>
        ini.SetSection(SettingNames.DistortionLimit, DistortionLimit.ToString(CultureInfo.InvariantCulture));

    public void SetSearch(MosesIni ini)
    {
        if (UsesCubePruning)
        {
            ini.SetSection("search-algorithm", CubePruning);
            ini.SetSection("cube-pruning-pop-limit", PopLimit);
        }
    }
}
