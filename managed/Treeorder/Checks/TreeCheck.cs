using Treeorder.Files;
using Treeorder.Syntax;

namespace Treeorder.Checks;

/// <summary>Reads a CoNLL-U file to its end, whatever is wrong in it.</summary>
internal static class TreeCheck
{
    /// <summary>A broken tree is reported, and stands as null so that the others keep their places.</summary>
    public static IEnumerable<Parse?> Read(LineReader lines, Problems problems)
    {
        var reader = new ConlluReader(lines);
        Parse? first = null;
        bool warnedOfXpos = false,
            warnedOfBlanks = false;
        long count = 0;
        while (true)
        {
            long before = lines.Line;
            Parse? parse = null;
            bool sound = problems.Try(lines.Name, () => parse = reader.Next());
            if (sound ? parse is null : lines.Line == before || !SkipSentence(reader, lines, problems))
            {
                break;
            }
            count++;
            first ??= parse;
            if (parse is not null && !warnedOfXpos && parse.HasXpos != first!.HasXpos)
            {
                warnedOfXpos = true;
                problems.Warning(
                    lines.Name,
                    parse.Line,
                    $"this tree has {(parse.HasXpos ? "" : "no ")}XPOS tags, unlike the first; choose the column upos, or tags will be mixed"
                );
            }
            if (parse is not null && !warnedOfBlanks && Missing(parse) is { } missing)
            {
                warnedOfBlanks = true;
                problems.Warning(
                    lines.Name,
                    parse.Line,
                    $"this tree has no {missing}, so features cannot tell its words apart by them"
                );
            }
            yield return parse;
        }
        problems.Count(lines.Name, count, "tree");
        if (count == 0)
        {
            problems.Error(lines.Name, 0, "holds no trees");
        }
    }

    private static string? Missing(Parse parse) =>
        !parse.HasXpos && Array.TrueForAll(parse.Words, word => word.Upos == "_") ? "tags"
        : parse.Count > 1 && Array.TrueForAll(parse.Words, word => word.Label == "_") ? "labels"
        : null;

    private static bool SkipSentence(ConlluReader reader, LineReader lines, Problems problems)
    {
        for (long before = lines.Line; !problems.Try(lines.Name, reader.SkipSentence); before = lines.Line)
        {
            if (lines.Line == before)
            {
                return false;
            }
        }
        return true;
    }
}
