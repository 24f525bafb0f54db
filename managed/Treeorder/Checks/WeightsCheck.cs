using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Checks;

/// <summary>A name and its weights, with the line that gives them.</summary>
internal sealed record WeightLine(string Name, bool IsDense, double[] Values, string File, long Line);

/// <summary>Checks a file of weights line by line, where its reader would stop at the first fault.</summary>
internal static class WeightsCheck
{
    private const double Suspicious = 1e6,
        Largest = 1e30;

    public static List<WeightLine> Read(string path, Problems problems)
    {
        var weights = new OrderedDictionary<string, WeightLine>();
        using LineReader? reader = problems.Open(path);
        if (reader is null)
        {
            return [];
        }
        foreach (
            string line in problems.Lines(reader).OfType<string>().Where(line => line.Length > 0 && line[0] != '#')
        )
        {
            problems.Try(reader.Name, () =>
            {
                WeightLine weight = Parse(line, reader);
                if (!weights.TryAdd(weight.Name, weight))
                {
                    throw reader.Error(
                        $"{Quote.Short(weight.Name)} already has a weight on line {weights[weight.Name].Line}"
                    );
                }
                CheckSize(weight, problems);
            });
        }
        problems.Count(reader.Name, weights.Count, "weight");
        return [.. weights.Values];
    }

    public static void CheckSize(WeightLine weight, Problems problems)
    {
        double size = weight.Values.Max(Math.Abs);
        if (size > Largest)
        {
            problems.Error(
                weight.File,
                weight.Line,
                $"the weight of {Quote.Short(weight.Name)} is beyond the limit of 1e30"
            );
        }
        else if (size >= Suspicious)
        {
            problems.Warning(
                weight.File,
                weight.Line,
                $"the weight of {Quote.Short(weight.Name)} is {Numbers.Format(size, "G3")} in size, and drowns all other scores wherever its feature is not 0"
            );
        }
    }

    private static WeightLine Parse(string line, LineReader reader)
    {
        string[] words = Tokens.Split(line);
        bool dense = words[0] is [_, .., '='] && !words[0].Contains('_');
        return words.Length < 2 || (!dense && words.Length > 2)
            ? throw reader.Error($"expected a name and its weight, found '{Quote.Short(line)}'")
            : new WeightLine(
                dense ? words[0][..^1] : words[0],
                dense,
                [.. words[1..].Select(word => Numbers.Parse(word, reader))],
                reader.Name,
                reader.Line
            );
    }
}
