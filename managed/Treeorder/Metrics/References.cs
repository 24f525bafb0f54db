using Treeorder.Files;

namespace Treeorder.Metrics;

/// <summary>The reference translations of a corpus: one or more files in step with each other.</summary>
internal sealed class References
{
    private readonly SentenceReferences[] sentences;
    private readonly bool lowercase;

    public References(
        string name,
        IReadOnlyList<string[]> files,
        bool lowercase = false,
        ReferenceLength length = ReferenceLength.Closest
    )
    {
        Name = name;
        this.lowercase = lowercase;
        sentences = new SentenceReferences[files.Min(file => file.Length)];
        for (int line = 0; line < sentences.Length; line++)
        {
            sentences[line] = new SentenceReferences([.. files.Select(file => Words(file[line]))], length);
        }
    }

    private References(References whole, int count)
    {
        Name = whole.Name;
        lowercase = whole.lowercase;
        sentences = whole.sentences[..count];
    }

    /// <summary>The first file, as messages name it.</summary>
    public string Name { get; }

    public int Count => sentences.Length;

    public SentenceReferences this[int sentence] => sentences[sentence];

    /// <summary>The files may differ in the blank lines at their ends.</summary>
    public static References Read(
        IReadOnlyList<string> paths,
        bool lowercase = false,
        ReferenceLength length = ReferenceLength.Closest
    )
    {
        string name = InputFile.DisplayName(paths[0]);
        string[][] files = [.. paths.Select(ReadText)];
        int fewestLines = files.Min(file => file.Length);
        bool inStep = files.All(file => LinesBeforeBlankEnd(file) <= fewestLines);
        foreach ((string path, string[] file) in paths.Zip(files))
        {
            if (LinesBeforeBlankEnd(file) == 0)
            {
                throw new InputException(InputFile.DisplayName(path), "the reference file holds no words");
            }
            if (!inStep && file.Length != files[0].Length)
            {
                throw OutOfStep(InputFile.DisplayName(path), file.Length, name, files[0].Length);
            }
        }
        return new References(name, files, lowercase, length);
    }

    /// <summary>The references of a file of that many lines. Blank lines after those are no sentences.</summary>
    public References InStepWith(string file, int lines) =>
        lines <= Count && sentences[lines..].All(sentence => sentence.IsBlank)
            ? new References(this, lines)
            : throw OutOfStep(file, lines, Name, Count);

    /// <summary>Reads translations of the same sentences. Either side may have more blank lines at its end.</summary>
    public string[] ReadHypotheses(string path)
    {
        string[] lines = ReadText(path);
        if (LinesBeforeBlankEnd(lines) <= Count)
        {
            lines = [.. lines.Take(Count)];
        }
        InStepWith(InputFile.DisplayName(path), lines.Length);
        // Two translations of one corpus are resampled together, so they get the same length.
        return [.. lines, .. Enumerable.Repeat("", Count - lines.Length)];
    }

    public BleuStats Bleu(int sentence, ReadOnlySpan<char> hypothesis) =>
        sentences[sentence].Score(lowercase ? hypothesis.ToString().ToLowerInvariant() : hypothesis);

    /// <summary>Each sentence's counts and RIBES.</summary>
    public Evaluation Evaluate(IReadOnlyList<string> hypotheses)
    {
        InStepWith("the translation", hypotheses.Count);
        return new Evaluation(
            [.. hypotheses.Select((line, sentence) => Bleu(sentence, line))],
            [.. hypotheses.Select((line, sentence) => BestRibes(sentence, line))]
        );
    }

    private static InputException OutOfStep(string file, int lines, string other, int otherLines) =>
        new(file, $"has {lines} lines, and {other} has {otherLines}; they must be in step");

    private static int LinesBeforeBlankEnd(string[] lines) =>
        Array.FindLastIndex(lines, line => line.AsSpan().ContainsAnyExcept(SentenceReferences.Blanks)) + 1;

    private static string[] ReadText(string path)
    {
        using var reader = new LineReader(path);
        var lines = new List<string>();
        while (reader.ReadLine() is { } line)
        {
            if (line.Length > Limits.TargetWords && SentenceReferences.Split(line).Length > Limits.TargetWords)
            {
                throw reader.Error($"the line has more words than the limit of {Limits.TargetWords}");
            }
            lines.Add(line);
        }
        return [.. lines];
    }

    private double? BestRibes(int sentence, string hypothesis)
    {
        string[] words = Words(hypothesis);
        return sentences[sentence].IsBlank
            ? null
            : sentences[sentence].Tokens.Max(reference => Ribes.Score(words, reference));
    }

    private string[] Words(string line) => SentenceReferences.Split(lowercase ? line.ToLowerInvariant() : line);
}
