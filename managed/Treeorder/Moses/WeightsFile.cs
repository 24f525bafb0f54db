using System.Globalization;
using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Moses;

/// <summary>Dense weights by feature, and sparse weights by full name.</summary>
internal sealed record NamedWeights(OrderedDictionary<string, double[]> Dense, Dictionary<string, double> Sparse);

/// <summary>Files of weights: "LM0= 0.5" for a dense feature, and "DS_name 0.1" for a sparse one.</summary>
internal static class WeightsFile
{
    /// <summary>Reads a moses.ini, with its [weight-file], or a file of weights alone.</summary>
    public static NamedWeights ReadAny(string path)
    {
        var lines = new List<string>();
        using (var reader = new LineReader(path, normalize: false))
        {
            while (reader.ReadLine() is { } line)
            {
                lines.Add(line);
            }
        }
        bool isIni =
            lines.Select(line => line.Split('#')[0].Trim()).FirstOrDefault(line => line.Length > 0) is ['[', .., ']'];
        using var text = LineReader.OfText(string.Join('\n', lines), InputFile.DisplayName(path), normalize: !isIni);
        return isIni ? Of(MosesIni.Read(text, Path.GetDirectoryName(Path.GetFullPath(path)))) : Read(text);
    }

    public static NamedWeights Of(MosesIni ini) =>
        new(new(ini.Weights.Where(weight => !ini.IsSparse(weight.Key))), ini.ReadSparseWeights());

    /// <summary>Reads what Moses' [weight-file] takes.</summary>
    public static Dictionary<string, double> ReadSparse(string path)
    {
        using var reader = new LineReader(path);
        NamedWeights weights = Read(reader);
        return weights.Dense.Count == 0
            ? weights.Sparse
            : throw new InputException(
                reader.Name,
                $"{Quote.Short(weights.Dense.GetAt(0).Key)}= is a dense weight, which belongs in the [weight] section of the moses.ini"
            );
    }

    public static NamedWeights Read(LineReader reader)
    {
        var weights = new NamedWeights([], []);
        var seen = new Dictionary<string, long>();
        while (reader.ReadLine() is { } line)
        {
            if (line.StartsWith('#') || Tokens.Split(line) is not [string label, .. string[] values])
            {
                continue;
            }
            bool dense = label is [_, .., '='] && !label.Contains('_');
            if (values.Length == 0 || (!dense && values.Length > 1))
            {
                throw reader.Error($"expected a name and its weight, found '{Quote.Short(line)}'");
            }
            // A sparse name may itself end in '=', when its last part is that word.
            string name = dense ? label[..^1] : label;
            if (!seen.TryAdd(name, reader.Line))
            {
                throw reader.Error($"{Quote.Short(name)} already has a weight on line {seen[name]}");
            }
            double[] numbers = [.. values.Select(value => Numbers.Parse(value, reader))];
            _ = dense ? weights.Dense.TryAdd(name, numbers) : weights.Sparse.TryAdd(name, numbers[0]);
        }
        return weights;
    }

    public static void Write(string path, NamedWeights weights, string? comment = null) =>
        OutputFile.WriteLines(
            path,
            [
                .. comment is null ? [] : comment.Split('\n').Select(line => $"# {line}"),
                .. weights.Dense.Select(weight => DenseLine(weight.Key, weight.Value)),
                .. weights
                    .Sparse.Where(weight => weight.Value != 0)
                    .OrderBy(weight => weight.Key, StringComparer.Ordinal)
                    .Select(weight => $"{weight.Key} {Numbers.Format(weight.Value)}"),
            ]
        );

    public static void WriteSparse(string path, Dictionary<string, double> weights) =>
        Write(path, new NamedWeights([], weights));

    /// <summary>To that many significant digits.</summary>
    public static double Round(double weight, int digits) =>
        double.Parse(Numbers.Format(weight, $"G{digits}"), CultureInfo.InvariantCulture);

    public static string DenseLine(string name, IEnumerable<double> values) =>
        $"{name}= {string.Join(' ', values.Select(value => Numbers.Format(value)))}";
}
