using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Tests.Training;

/// <summary>A plain backoff model, to check the files that training writes.</summary>
internal sealed class Arpa(string path)
{
    private readonly Dictionary<string, (double Probability, double Backoff)> grams = LineReader
        .Lines(path)
        .Select(line => line.Split('\t'))
        .Where(fields => fields.Length > 1)
        .ToDictionary(
            fields => fields[1],
            fields => (double.Parse(fields[0]), fields.Length > 2 ? double.Parse(fields[2]) : 0)
        );

    public string[][] Grams => [.. grams.Keys.Select(Tokens.Split)];

    /// <summary>Of the last word after the others.</summary>
    public double Log10(string[] words) =>
        grams.TryGetValue(string.Join(' ', words), out (double Probability, double) found)
            ? found.Probability
            : grams.GetValueOrDefault(string.Join(' ', words[..^1])).Backoff + Log10(words[1..]);

    public double Perplexity(string text) =>
        Math.Pow(
            10,
            -LineReader
                .Lines(text)
                .Select(line =>
                    Tokens.Split($"<s> {line} </s>").Select(word => grams.ContainsKey(word) ? word : "<unk>").ToArray()
                )
                .SelectMany(words => Enumerable.Range(2, words.Length - 1).Select(end => Log10(words[..end])))
                .Average()
        );
}
