using Treeorder.Files;
using Treeorder.Syntax;

namespace Treeorder.Parsing;

internal enum TreeFormat
{
    Conllu,
    Tabbed,
    Factors,
}

/// <summary>Writes a text's trees, one for each line that has tokens.</summary>
internal static class ParsedText
{
    /// <summary>The columns choose the tags and labels of the two formats that have only one of each.</summary>
    public static void Write(
        ITreeSource trees,
        string text,
        string output,
        TreeFormat format = TreeFormat.Conllu,
        TreeColumns? columns = null
    )
    {
        string name = Path.GetFileName(InputFile.DisplayName(text));
        long lineCount = CountLines(text);
        // Whoever writes to a pipe may wait for each answer.
        bool isAwaited = lineCount == 0;
        using var meter = Meter.Start($"parsing {name}", lineCount);
        OutputFile.WriteText(output, writer =>
        {
            foreach (ParsedLine line in trees.Read(SourceLine.Read(text)))
            {
                writer.Write(Format(line, format, columns ?? TreeColumns.Default));
                if (isAwaited)
                {
                    writer.Flush();
                }
                meter.Advance();
            }
        });
    }

    private static string Format(ParsedLine line, TreeFormat format, TreeColumns columns) =>
        format switch
        {
            TreeFormat.Tabbed => line.Tabbed(columns) + "\n",
            TreeFormat.Factors => line.Factors(columns) + "\n",
            _ => line.Conllu(),
        };

    /// <summary>0 for a pipe, which can be read only once. A fault in a file is thus met before the parser runs.</summary>
    private static long CountLines(string text) =>
        InputFile.CanBeReadAgain(text) ? SourceLine.Read(text).LongCount() : 0;
}
