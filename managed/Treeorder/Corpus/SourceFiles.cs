using Treeorder.Files;
using Treeorder.Lexical;
using Treeorder.Syntax;

namespace Treeorder.Corpus;

/// <summary>Trees and the files that run in step with them.</summary>
internal sealed record SourceFiles(
    string Parses,
    string? Source = null,
    string? Alignment = null,
    string? Brackets = null
)
{
    /// <summary>A corpus to learn from, with the columns that a model of it must record.</summary>
    public (List<CorpusSentence> Corpus, TreeColumns Columns) Load(TreeColumns columns)
    {
        List<CorpusSentence> corpus = [.. Read(columns)];
        DependencyTree first = corpus.Find(sentence => sentence.Count > 0)?.Tree
            ?? throw new InputException(InputFile.DisplayName(Parses), "holds no trees");
        return corpus.Exists(sentence => sentence.Links.Length > 0)
            ? (corpus, columns.SettledBy(first))
            : throw new InputException(
                InputFile.DisplayName(Alignment ?? Parses),
                "holds no links, so there is nothing to learn from"
            );
    }

    /// <summary>One sentence for each line of the source text, or without one for each tree.</summary>
    public IEnumerable<CorpusSentence> Read(TreeColumns columns)
    {
        using var trees = new LineReader(Parses);
        using LineReader? text = Source is null ? null : new(Source),
            links = Alignment is null ? null : new(Alignment);
        using BracketReader? brackets = Brackets is null ? null : new(new LineReader(Brackets));
        var parses = new ConlluReader(trees);
        var doctor = new AlignmentDoctor();
        while (Next(parses, text, columns) is { } sentence)
        {
            yield return sentence with
            {
                Links = links is null ? [] : ReadLinks(links, sentence, doctor),
                Brackets = sentence.Count == 0 ? null : brackets?.ReadFor(sentence.Parse),
            };
        }
        while (links?.ReadLine() is { } surplus)
        {
            _ = surplus.Length == 0 ? surplus : throw links.Error($"{trees.Name} has no tree left for this line");
        }
        brackets?.RefuseSurplus(Parses);
    }

    private static Link[] ReadLinks(LineReader lines, CorpusSentence sentence, AlignmentDoctor doctor)
    {
        string? line = lines.ReadLine();
        if (line is null && sentence.Count > 0)
        {
            throw new InputException(
                lines.Name,
                $"ends after {lines.Line} lines, with none left for the tree at {sentence.Parse.Location}"
            );
        }
        Link[] links = Pharaoh.Parse(line, lines);
        if (doctor.Observe(links, sentence.Count) is not { } outside)
        {
            return links;
        }
        string? spaced = sentence.Parse.Forms.FirstOrDefault(form => form.Contains(' '));
        throw lines.Error(
            $"link {outside} points past the {sentence.Count} words of the sentence at {sentence.Parse.Location}"
                + (
                    spaced is null
                        ? doctor.Hint
                        : $"; its form '{Quote.Short(spaced)}' holds a space and counts as one word"
                )
        );
    }

    private CorpusSentence? Next(ConlluReader parses, LineReader? text, TreeColumns columns)
    {
        string[]? tokens = text?.ReadLine() is { } line ? Tokens.Split(line) : null;
        if (tokens is [])
        {
            return new CorpusSentence(new Parse([], [], [], text!.Name, text.Line), new DependencyTree([], [], [], []));
        }
        if (parses.Next() is not { } parse)
        {
            return tokens is null
                ? null
                : throw text!.Error($"{InputFile.DisplayName(Parses)} has no tree left for this line");
        }
        if (text is not null)
        {
            parse = parse.Match(
                tokens
                    ?? throw new InputException(
                        text.Name,
                        $"ends after {text.Line} lines, with none left for the tree at {parse.Location}"
                    )
            ) ?? throw text.Error($"does not match the tree at {parse.Location}: {parse.FirstDifference(tokens)}");
        }
        return new CorpusSentence(parse, parse.ToTree(columns)) { OwnTokens = tokens };
    }
}
