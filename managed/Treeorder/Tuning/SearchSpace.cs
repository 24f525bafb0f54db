using System.Globalization;
using Treeorder.Decoding;
using Treeorder.Features.Scorers;
using Treeorder.Moses;

namespace Treeorder.Tuning;

/// <summary>Which reorderings a decoder may try: those that the guide offers, or those within a distortion limit.</summary>
/// <param name="GuideWidth">The guide's width, or null for a search without the guide.</param>
/// <param name="DistortionLimit">The limit, or null for none. With a guide, it applies only to a sentence that has no tree.</param>
internal sealed record SearchSpace(int? GuideWidth, int? DistortionLimit)
{
    public static SearchSpace Unlimited { get; } = new(GuideWidth: null, DistortionLimit: null);

    /// <summary>The search of a decoder that runs the ini with these flags.</summary>
    public static SearchSpace Of(MosesIni ini, DecoderFlags flags)
    {
        IniFeature? guide = SwapModels(ini).FirstOrDefault(feature => feature[SwapModelFeature.Guide.Key] == "true");
        int? width = guide is null
            ? null
            : ParseInteger(guide[SwapModelFeature.GuideWidth.Key]) ?? SwapModelFeature.GuideWidth.DefaultCount;
        int? limit = ParseInteger(ini.Setting(SettingNames.DistortionLimit, flags.Words).FirstOrDefault());
        return new SearchSpace(width, limit < 0 ? null : limit);
    }

    public void ApplyTo(MosesIni ini)
    {
        foreach (IniFeature feature in SwapModels(ini))
        {
            feature[SwapModelFeature.Guide.Key] = GuideWidth is null ? null : "true";
            feature[SwapModelFeature.GuideWidth.Key] = GuideWidth?.ToString(CultureInfo.InvariantCulture);
        }
        int limit = DistortionLimit ?? SettingNames.NoDistortionLimit;
        ini.SetSection(SettingNames.DistortionLimit, limit.ToString(CultureInfo.InvariantCulture));
    }

    public override string ToString() =>
        (GuideWidth, DistortionLimit) switch
        {
            ({ } width, _) => $"a guide of width {width}",
            (_, { } limit) => $"no guide and a distortion limit of {limit}",
            _ => "no guide and no distortion limit",
        };

    private static IEnumerable<IniFeature> SwapModels(MosesIni ini) =>
        ini.Features.Where(feature => feature.Type == SwapModelFeature.Type.Name);

    private static int? ParseInteger(string? text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : null;
}
