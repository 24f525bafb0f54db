using System.Collections.Concurrent;
using Treeorder.Files;

namespace Treeorder.Experiments;

/// <summary>Files that are made once. Each appears whole or not at all, so a killed experiment resumes by skipping those that exist.</summary>
internal sealed class ExperimentFolder
{
    private const string HeaderStart = "# treeorder experiment, version ",
        Header = HeaderStart + "1";

    private readonly string root;
    private readonly Action<string> progress;
    private readonly ConcurrentDictionary<string, Lazy<string>> made = new();

    /// <param name="root">The folder.</param>
    /// <param name="settings">What its files depend on. A folder that was begun with other settings is refused.</param>
    /// <param name="progress">Hears of each file that is made.</param>
    public ExperimentFolder(string root, IEnumerable<string> settings, Action<string> progress)
    {
        (this.root, this.progress) = (Path.GetFullPath(root), progress);
        string path = this["settings.txt"];
        string[] wanted = [Header, .. settings.Select(line => Nfc.Normalize(line).TrimEnd())];
        if (!File.Exists(path))
        {
            OutputFile.WriteLines(path, wanted);
        }
        string[] found = [.. LineReader.Lines(path)];
        int same = found.AsSpan().CommonPrefixLength(wanted);
        if (same < wanted.Length)
        {
            throw new InputException(
                path,
                same + 1,
                $"this experiment was begun with '{Quote.Short(found.ElementAtOrDefault(same) ?? "")}', and now has '{Quote.Short(wanted[same])}'; choose another output folder"
            );
        }
    }

    public string this[string name] => Path.Combine(root, name);

    /// <summary>The file's path, once it exists. Of several threads one makes it, and the others wait.</summary>
    public string Make(string name, Action<string> write) => made.GetOrAdd(name, _ => new Lazy<string>(() =>
        {
            if (!File.Exists(this[name]))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
                write(this[name]);
                progress($"made {name}");
            }
            return this[name];
        })).Value;
}
