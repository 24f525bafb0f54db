using System.Collections.Concurrent;
using System.IO.Hashing;
using Treeorder.Files;

namespace Treeorder.Workflows;

/// <summary>Files that are made once. Each appears whole or not at all, so a killed run resumes by skipping those that exist.</summary>
internal sealed class WorkFolder
{
    private const int Version = 1;

    private readonly Action<string> progress;
    private readonly ConcurrentDictionary<string, Lazy<string>> made = new();

    /// <param name="root">The folder.</param>
    /// <param name="command">The command that works in it.</param>
    /// <param name="settings">What its files depend on. A folder that was begun with other settings is refused.</param>
    /// <param name="progress">Hears of each file that is made.</param>
    public WorkFolder(string root, string command, IEnumerable<string> settings, Action<string> progress)
    {
        Root =
            root.Length > 0
                ? Path.GetFullPath(root)
                : throw new InputException("the name of the output folder is empty");
        this.progress = progress;
        string path = this["settings.txt"];
        string[] wanted =
        [
            $"# treeorder {command}, version {Version}",
            .. settings.Select(line => Nfc.Normalize(line).TrimEnd()),
        ];
        if (!File.Exists(path))
        {
            OutputFile.WriteLines(path, wanted);
        }
        string[] found = [.. LineReader.Lines(path)];
        int same = found.AsSpan().CommonPrefixLength(wanted);
        if (same < wanted.Length)
        {
            string before = Quote.Short(found.ElementAtOrDefault(same) ?? "");
            throw new InputException(
                path,
                same + 1,
                $"this folder was begun with '{before}', and now has '{Quote.Short(wanted[same])}'; choose another output folder"
            );
        }
    }

    public string Root { get; }

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>Stands for a file's content among the settings.</summary>
    public static string Checksum(string path)
    {
        var hash = new XxHash3();
        using Stream stream = InputFile.Open(path);
        hash.Append(stream);
        return $"{hash.GetCurrentHashAsUInt64():x16}";
    }

    /// <summary>The file's path, once it exists. Of several threads one makes it, and the others wait.</summary>
    public string Make(string name, Action<string> write) =>
        made.GetOrAdd(name, _ => new Lazy<string>(() => MakeIfAbsent(name, write))).Value;

    /// <summary>The same for a file that is made again when the content of another has changed.</summary>
    public string MakeFrom(string source, string name, Action<string> write)
    {
        string stampFile = this[Path.Combine("stamps", name)];
        string stamp = Checksum(source);
        if (!File.Exists(this[name]) || !File.Exists(stampFile) || File.ReadAllText(stampFile) != stamp)
        {
            write(this[name]);
            OutputFile.WriteText(stampFile, stamp);
            progress($"made {name}");
        }
        return this[name];
    }

    private string MakeIfAbsent(string name, Action<string> write)
    {
        string path = this[name];
        if (!File.Exists(path))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            write(path);
            progress($"made {name}");
        }
        return path;
    }
}
