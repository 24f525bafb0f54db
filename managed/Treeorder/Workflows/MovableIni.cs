using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Workflows;

/// <summary>Writes a moses.ini that names the files in its own folder by relative paths, so that the folder can be moved.</summary>
internal static class MovableIni
{
    private const string WeightFile = "weight-file";

    /// <summary>The ini is changed.</summary>
    public static void Write(MosesIni ini, string path, string comment)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string FromFolder(string file)
        {
            string absolute = Path.GetFullPath(ini.Resolve(file));
            string relative = Path.GetRelativePath(folder, absolute);
            bool isInside = !relative.StartsWith($"..{Path.DirectorySeparatorChar}", StringComparison.Ordinal);
            return isInside ? relative : IniPaths.Portable(absolute, folder, path);
        }
        foreach (IniFeature feature in ini.Features)
        {
            foreach ((string key, string value) in feature.Options.ToArray())
            {
                if (IniPaths.In(feature.Type, key, value) is [_, ..] files)
                {
                    feature[key] = string.Join(',', files.Select(FromFolder));
                }
            }
        }
        ini.SetSection(WeightFile, [.. ini.Section(WeightFile).Select(line => FromFolder(line.Text))]);
        OutputFile.WriteText(path, $"# {comment}\n\n{ini}");
    }
}
