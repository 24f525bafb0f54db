using System.Runtime.ExceptionServices;
using Treeorder.Files;

namespace Treeorder.Translation;

/// <summary>Writes a text's translation, and keeps the finished lines even if the rest fails.</summary>
internal static class TranslatedText
{
    /// <summary>Throws, once the output is written, if a line was copied or the run could not go on.</summary>
    public static void Write(Translator translator, string input, string output)
    {
        if (PlannedOutput.WouldReplace(output, input))
        {
            throw new InputException(output, "is the text itself, which its translation would replace");
        }
        using var meter = Meter.Start("translating", SentenceReader.CountLines(input));
        long copied = 0;
        ExceptionDispatchInfo? failure = null;
        OutputFile.WriteText(output, writer =>
        {
            try
            {
                foreach (TranslatedLine line in translator.Translate(input))
                {
                    writer.WriteLine(line.Text);
                    // Whoever writes to a pipe may wait for each answer.
                    writer.Flush();
                    meter.Advance();
                    copied += line.IsCopied ? 1 : 0;
                }
            }
            catch (Exception error) when (meter.Done > 0 && error is InputException or OutOfMemoryException)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        });
        if (failure is not null)
        {
            Notices.Note($"the output ends after line {meter.Done}");
            failure.Throw();
        }
        if (copied > 0)
        {
            throw new InputException(
                InputFile.DisplayName(input),
                $"{copied} of {meter.Done} lines could not be translated"
            );
        }
    }
}
