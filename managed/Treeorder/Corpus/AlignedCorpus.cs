using Treeorder.Files;
using Treeorder.Syntax;

namespace Treeorder.Corpus;

/// <summary>A tree with the word alignment of its sentence.</summary>
public sealed record AlignedTree(DependencyTree Tree, Link[] Links);

/// <summary>Reads files that must be in step, and checks every line against its tree.</summary>
internal static class AlignedCorpus
{
    public static List<AlignedTree> Load(string parses, string alignment, TreeColumns columns, string? source = null)
    {
        List<AlignedTree> corpus = [.. Read(parses, alignment, source).Select(item => new AlignedTree(item.Parse.ToTree(columns), item.Links))];
        return corpus.Count > 0 ? corpus : throw new InputException(parses, "holds no trees");
    }

    /// <summary>
    /// With a source text, its tokens are checked too: its blank lines take no tree, and where it keeps
    /// multi-word tokens whole, so does the parse returned.
    /// </summary>
    public static IEnumerable<(Parse Parse, Link[] Links)> Read(string parses, string alignment, string? source = null)
    {
        using var linkLines = new LineReader(alignment);
        using LineReader? sourceLines = source is null ? null : new LineReader(source);
        var doctor = new AlignmentDoctor();
        foreach (Parse read in Conllu.Read(parses))
        {
            Parse parse = sourceLines is null ? read : MatchSource(read, sourceLines, linkLines);
            string line = linkLines.ReadLine() ?? throw Ended(linkLines, parse);
            Link[] links = Pharaoh.Parse(line, linkLines);
            if (doctor.Observe(links, parse.Count) is { } outside)
            {
                string hint = parse.Forms.FirstOrDefault(form => form.Contains(' ')) is { } spaced
                    ? $"; its form '{Quote.Short(spaced)}' holds a space and counts as one word"
                    : doctor.Hint;
                throw linkLines.Error($"link {outside} points past the {parse.Count} words of the tree at {parse.Location}{hint}");
            }
            yield return (parse, links);
        }
        RefuseSurplus(linkLines, parses);
        RefuseSurplus(sourceLines, parses);
    }

    private static Parse MatchSource(Parse parse, LineReader sourceLines, LineReader linkLines)
    {
        string[] tokens;
        while ((tokens = Tokens.Split(sourceLines.ReadLine() ?? throw Ended(sourceLines, parse))).Length == 0)
        {
            if (linkLines.ReadLine() is { Length: > 0 })
            {
                throw linkLines.Error($"has links, but that line of {sourceLines.Name} is blank");
            }
        }
        return parse.Match(tokens) ?? throw sourceLines.Error($"does not match the tree at {parse.Location}: {parse.FirstDifference(tokens)}");
    }

    private static InputException Ended(LineReader reader, Parse parse) =>
        new(reader.Name, $"ends after {reader.Line} lines, with none left for the tree at {parse.Location}");

    private static void RefuseSurplus(LineReader? reader, string parses)
    {
        while (reader?.ReadLine() is { } line)
        {
            if (line.Length > 0)
            {
                throw reader.Error($"{InputFile.DisplayName(parses)} has no tree left for this line");
            }
        }
    }
}
