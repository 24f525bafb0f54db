using System.Globalization;
using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Training;

/// <summary>Keeps a new system from replacing files that the trainer did not write.</summary>
internal static class SystemOutput
{
    /// <summary>Refuses the folder of another system, such as one that Moses trained.</summary>
    public static void RefuseOtherSystem(string folder)
    {
        string[] names = [SystemTrainer.Config, SystemTrainer.PhraseTable];
        if (
            !IsTrainerOutput(folder)
            && names.Select(name => Path.Combine(folder, name)).FirstOrDefault(Path.Exists) is { } file
        )
        {
            throw new InputException(
                file,
                "belongs to another system, and the new one would replace it; choose another output folder"
            );
        }
    }

    /// <summary>
    /// Removes an old moses.ini, which must not be used with half-replaced tables. A file that may be the user's is
    /// renamed instead.
    /// </summary>
    public static void MakeRoom(string folder, SystemSettings settings)
    {
        string config = Path.Combine(folder, SystemTrainer.Config);
        if (File.Exists(config) && !IsAsWritten(config, settings))
        {
            SetAside(config);
        }
        File.Delete(config);
        string model = Path.Combine(folder, SystemTrainer.LanguageModel);
        if (settings.LanguageModel is null && !IsTrainerOutput(folder) && File.Exists(model))
        {
            SetAside(model);
        }
    }

    // Whether this trainer wrote the folder. No other trainer gives a table this name, and it is the first to be
    // finished.
    private static bool IsTrainerOutput(string folder) =>
        File.Exists(Path.Combine(folder, SystemTrainer.BlockReordering));

    private static bool IsAsWritten(string config, SystemSettings settings)
    {
        using IDisposable silence = Notices.Listen(_ => { });
        try
        {
            MosesIni ini = MosesIni.Read(config);
            string? limit = ini.Setting(SettingNames.DistortionLimit, []).FirstOrDefault();
            SystemSettings then = settings with
            {
                DistortionLimit = int.TryParse(limit, CultureInfo.InvariantCulture, out int number) ? number : null,
                Lattices = ini.Section("inputtype").Count > 0,
                OriginalPositions = ini.Section("original-positions").Count > 0,
            };
            MosesIni written = MosesIni.Read(LineReader.OfText(SystemIni.Text("/", SystemTrainer.LanguageModel, then)));
            return ini.Format((_, _) => "") == written.Format((_, _) => "");
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static void SetAside(string file)
    {
        string kept = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => $"{file}.old{number}")
            .First(path => !Path.Exists(path));
        File.Move(file, kept);
        Notices.Warn($"{file} may be your own work, so it is kept as {Path.GetFileName(kept)}");
    }
}
