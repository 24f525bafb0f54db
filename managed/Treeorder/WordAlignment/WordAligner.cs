using Treeorder.Corpus;
using Treeorder.Files;

namespace Treeorder.WordAlignment;

/// <summary>
/// What to align. The files hold tokenised text, one sentence on each line. The links do not depend on the number of threads.
/// </summary>
internal sealed record AlignmentJob(string Source, string Target, string Output)
{
    public int Threads { get; init; } = Environment.ProcessorCount;
    public Symmetrization Symmetrization { get; init; } = Symmetrization.GrowDiagFinalAnd;

    /// <summary>A corpus with more source words gets its initial links in parts of equal size, each from its own counts.</summary>
    public long MaxWordsInPart { get; init; } = 32_000_000;
}

/// <summary>The counts of an alignment. Lines includes the blank and overlong pairs, each of which has an empty line of links.</summary>
internal sealed record AlignmentSummary(int Lines, int Blank, int Overlong, long Links);

/// <summary>
/// Aligns words with a hidden Markov model (Vogel, Ney and Tillmann, 1996) for each direction. Both models learn from the links
/// on which they agree, and each sentence is aligned by the counts of the other sentences alone. Nothing is random.
/// </summary>
internal static class WordAligner
{
    // The last of these passes over the corpus decodes. More passes did not lower the error rate.
    private const int Passes = 6;

    public static AlignmentSummary Align(AlignmentJob job)
    {
        if (PlannedOutput.WouldReplace(job.Output, job.Source, job.Target))
        {
            throw new InputException(job.Output, "is the text to be aligned; give the links a file of their own");
        }
        AlignmentSummary? summary = null;

        // The output is opened first, so that a path that cannot be written is found before the long work.
        OutputFile.WriteText(job.Output, writer => summary = Align(job, writer));
        return summary!;
    }

    private static AlignmentSummary Align(AlignmentJob job, TextWriter writer)
    {
        using var text = ParallelText.Read(job.Source, job.Target, TemporaryFolder(job.Output));
        using var model = new AlignmentModel(text, job, TemporaryFolder(job.Output));
        using var meter = Meter.Start("aligning words", (long)Passes * text.Count);
        for (int pass = 1; pass < Passes; pass++)
        {
            model.Train(meter);
        }
        long count = 0;
        foreach (Link[] links in model.Decode(job.Symmetrization, meter))
        {
            writer.WriteLine(Pharaoh.Format(links));
            count += links.Length;
        }
        return new AlignmentSummary(text.Count, text.Blank, text.Overlong, count);
    }

    // Temporary files go next to the output if that is a file, since the system's temporary folder may be held in memory.
    private static string TemporaryFolder(string output) =>
        output == "-" || Path.GetDirectoryName(Path.GetFullPath(output)) is "/dev" or "/dev/fd" or "/proc/self/fd"
            ? Path.GetTempPath()
            : Path.GetDirectoryName(RealPath.Of(output))!;
}
