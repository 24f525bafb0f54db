using System.Text.Json.Nodes;

namespace Treeorder.Cli.Reports;

/// <summary>Builds JSON without reflection.</summary>
internal static class Json
{
    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    public static JsonArray List(IEnumerable<string> items) => List(items, item => item);

    public static JsonArray List(IEnumerable<int> items) => List(items, item => item);

    /// <summary>Seven significant digits, which is all that the features' floats hold. JSON has no infinity.</summary>
    public static JsonNode? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? double.Parse(number.ToString("G7")) + 0.0 : null;
}
