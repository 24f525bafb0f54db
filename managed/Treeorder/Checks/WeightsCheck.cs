using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Checks;

/// <summary>Checks a file of weights line by line, where its reader would stop at the first fault.</summary>
internal static class WeightsCheck
{
    // Tuned weights are near 1 in size, and a decoder's sums must stay finite.
    private const double Suspicious = 1e6;
    private const double Largest = 1e30;

    public static void Run(string path, Problems problems)
    {
        using LineReader? reader = problems.Open(path);
        if (reader is null)
        {
            return;
        }
        var lineOf = new Dictionary<string, long>();
        foreach (string line in problems.Lines(reader).OfType<string>())
        {
            problems.Try(reader.Name, () => CheckLine(line, reader, lineOf, problems));
        }
        problems.Count(reader.Name, lineOf.Count, "weight");
    }

    private static void CheckLine(string line, LineReader reader, Dictionary<string, long> lineOf, Problems problems)
    {
        if (WeightsFile.ParseLine(line, reader) is not { } weight)
        {
            return;
        }
        string name = Quote.Short(weight.Name);
        if (!lineOf.TryAdd(weight.Name, reader.Line))
        {
            throw reader.Error($"{name} already has a weight on line {lineOf[weight.Name]}");
        }
        double size = weight.Values.Max(Math.Abs);
        if (size > Largest)
        {
            throw reader.Error($"the weight of {name} is beyond the limit of 1e30");
        }
        if (size >= Suspicious)
        {
            problems.Warning(
                reader.Name,
                reader.Line,
                $"the weight of {name} is {Numbers.Format(size, "G3")} in size, "
                    + "and drowns all other scores wherever its feature is not 0"
            );
        }
    }
}
