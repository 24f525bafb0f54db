using Treeorder.Moses;
using Treeorder.Recipes;

namespace Treeorder.Workflows;

/// <summary>
/// A copy of a folder's moses.ini that names the models in Moses' own formats. The original names binary copies of
/// them, which only our decoder reads.
/// </summary>
internal static class IniForMoses
{
    public const string FileName = "for-moses.ini";

    private const string ModelKey = "path";

    /// <summary>Writes the copy. Returns false if that cannot be done, which is no reason to fail a finished run.</summary>
    /// <param name="folder">The output folder.</param>
    /// <param name="system">The folder's finished ini.</param>
    /// <param name="original">The ini whose models were binarized.</param>
    public static bool Write(WorkFolder folder, string system, string original)
    {
        MosesIni models = MosesIni.Read(original);
        if (!models.Paths.All(path => IniPaths.Exists(models.Locate(path.Written))))
        {
            // The text tables were removed to save space, and the user has been told how to get them back.
            return false;
        }
        try
        {
            MosesIni ini = MosesIni.Read(system);
            foreach (IniFeature feature in ini.Features)
            {
                if (models.Feature(feature.Name)?[ModelKey] is { } path)
                {
                    ini.SetPaths(feature, ModelKey, IniPaths.In(feature.Type, ModelKey, path).Select(models.Locate));
                }
            }
            string text = ini.TextFor(folder[FileName], root: folder.Root);
            folder.Write(FileName, text, ini.Paths.Select(path => ini.Locate(path.Written)));
            return true;
        }
        catch (InputException error)
        {
            Notices.Warn($"{FileName} was not written: {error.Message}");
            return false;
        }
    }
}
