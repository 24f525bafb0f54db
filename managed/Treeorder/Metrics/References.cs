using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Metrics;

/// <summary>The reference translations of a corpus: one or more files in step with each other.</summary>
internal sealed class References
{
    private readonly SentenceReferences[] sentences;
    private readonly bool lowercase;

    public References(string name, IReadOnlyList<string[]> files, bool lowercase = false)
    {
        (Name, this.lowercase) = (name, lowercase);
        sentences =
        [
            .. files[0].Select((_, line) => new SentenceReferences([.. files.Select(file => Split(file[line]))])),
        ];
    }

    /// <summary>The first file, as messages name it.</summary>
    public string Name { get; }

    public int Count => sentences.Length;

    public SentenceReferences this[int sentence] => sentences[sentence];

    public static References Read(IReadOnlyList<string> paths, bool lowercase = false)
    {
        string name = InputFile.DisplayName(paths[0]);
        string[][] files = [.. paths.Select(ReadText)];
        foreach ((string path, string[] file) in paths.Zip(files))
        {
            if (Array.TrueForAll(file, line => line.Length == 0))
            {
                throw new InputException(InputFile.DisplayName(path), "the reference file holds no words");
            }
            CheckInStep(InputFile.DisplayName(path), file.Length, name, files[0].Length);
        }
        return new References(name, files, lowercase);
    }

    /// <summary>Reads translations of the same sentences.</summary>
    public string[] ReadHypotheses(string path)
    {
        string[] lines = ReadText(path);
        CheckInStep(InputFile.DisplayName(path), lines.Length);
        return lines;
    }

    public void CheckInStep(string file, int lines) => CheckInStep(file, lines, Name, Count);

    public BleuStats Bleu(int sentence, ReadOnlySpan<char> hypothesis) =>
        sentences[sentence].Score(lowercase ? hypothesis.ToString().ToLowerInvariant() : hypothesis);

    /// <summary>Each sentence's counts and RIBES.</summary>
    public Evaluation Evaluate(IReadOnlyList<string> hypotheses)
    {
        CheckInStep("the translation", hypotheses.Count);
        return new Evaluation(
            [.. hypotheses.Select((line, i) => Bleu(i, line))],
            [
                .. hypotheses
                    .Select(Split)
                    .Select((words, i) => sentences[i].Tokens.Max(reference => Ribes.Score(words, reference))),
            ]
        );
    }

    private static void CheckInStep(string file, int lines, string other, int otherLines)
    {
        if (lines != otherLines)
        {
            throw new InputException(file, $"has {lines} lines, and {other} has {otherLines}; they must be in step");
        }
    }

    private static string[] ReadText(string path) =>
        [
            .. LineReader
                .Lines(path)
                .Select(
                    (line, i) =>
                        line.Length <= Limits.TargetWords || Tokens.Split(line).Length <= Limits.TargetWords
                            ? line
                            : throw new InputException(
                                InputFile.DisplayName(path),
                                i + 1,
                                $"the line has more words than the limit of {Limits.TargetWords}"
                            )
                ),
        ];

    private string[] Split(string line) => Tokens.Split(lowercase ? line.ToLowerInvariant() : line);
}

/// <summary>A translated corpus, scored sentence by sentence. Both metrics run from 0 to 100.</summary>
internal sealed record Evaluation(BleuStats[] Sentences, double[] SentenceRibes)
{
    public BleuStats Total { get; } = BleuStats.Sum(Sentences);

    public double Bleu => Total.Bleu;

    public double Ribes => SentenceRibes.Average();
}
