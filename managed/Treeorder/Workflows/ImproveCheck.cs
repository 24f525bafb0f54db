using Treeorder.Checks;
using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Workflows;

/// <summary>Finds what is wrong with the inputs of "improve" before hours are spent on them.</summary>
internal static class ImproveCheck
{
    public static void RefuseUnreadable(IEnumerable<string> paths)
    {
        foreach (string path in paths)
        {
            InputFile.Open(path).Dispose();
            if (!InputFile.CanBeReadAgain(path))
            {
                throw new InputException(
                    InputFile.DisplayName(path),
                    "is empty or is a pipe; it must be a file with text, since it is read several times"
                );
            }
        }
    }

    public static void RunPreflight(ImproveJob job, WorkSettings settings) =>
        Preflight.Run(
            new RunInputs(settings.Decoder)
            {
                TrainSource = job.TrainSource,
                TrainTarget = job.TrainTarget,
                Alignment = job.Alignment,
                Config = job.Config,
                Texts =
                [
                    .. new[] { job.Tune, job.Test }
                        .OfType<ReferencedText>()
                        .Select(text => new HeldOutText(text.Source, text.References)),
                ],
            }
        );

    /// <summary>Throws if the features cannot be added to the system.</summary>
    public static void RefuseUnsupportedSystem(MosesIni ini, InputFormat format)
    {
        if (!format.IsText)
        {
            throw new InputException(ini.Name, "its input is not text, and a tree belongs to one sequence of words");
        }
        if (ini.Features.FirstOrDefault(feature => Features.FeatureCatalog.Find(feature.Type) is not null) is { } ours)
        {
            throw new InputException(
                ini.Name,
                ours.Line,
                $"{ours.Name} is a Treeorder feature already; give the ini without them, or go on with 'treeorder tune'"
            );
        }
    }
}
