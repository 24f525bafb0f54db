using Treeorder.Features.Contract;
using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Tuning;

/// <summary>A feature option: "ds:future-cost=false" for one feature, or "tags=upos" for all features that take it.</summary>
internal sealed record RequestedOption(string Text, string? Feature, string Key, string Value)
{
    public static RequestedOption Parse(string text)
    {
        if (
            text.Split('=', 2) is not [{ Length: > 0 } left, string value]
            || CommaList.Split(value) is []
            || !IniPaths.CanBeWritten(text)
        )
        {
            throw new InputException(
                $"expected an option such as ds:future-cost=false or tags=upos, found '{Quote.Short(text)}'"
            );
        }
        return left.Split(':', 2) is [string feature, string key]
            ? new(text, feature, key, value)
            : new(text, null, left, value);
    }

    public bool AppliesTo(FeatureType type) =>
        Feature is null ? type.Options.Any(option => option.Key == Key) : Feature == type.ShortName;

    public bool IsPathOf(FeatureType type) => type.Options.Any(option => option.Key == Key && option.IsPath);
}
