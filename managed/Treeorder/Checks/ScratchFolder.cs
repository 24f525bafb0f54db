using Treeorder.Files;

namespace Treeorder.Checks;

/// <summary>A file that can be read again, and by another program, with the name that messages give it.</summary>
internal sealed record StoredFile(string Path, string Name);

/// <summary>Holds the files that a check makes for a decoder.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private DirectoryInfo? folder;

    public string NewPath()
    {
        folder ??= Directory.CreateTempSubdirectory("treeorder-check-");
        return Path.Combine(folder.FullName, Path.GetRandomFileName());
    }

    /// <summary>Standard input and other pipes are copied. Any other file stays where it is.</summary>
    public StoredFile Store(string path)
    {
        // A named pipe has no length.
        bool isPipe =
            path == "-"
            || path.StartsWith("/dev/", StringComparison.Ordinal)
            || new FileInfo(path) is { Exists: true, Length: 0 };
        if (!isPipe)
        {
            // The decoder would take it for a flag.
            return new StoredFile(path.StartsWith('-') ? Path.Combine(".", path) : path, path);
        }
        var stored = new StoredFile(NewPath(), InputFile.DisplayName(path));
        using PeekableStream source = InputFile.Open(path);
        using FileStream copy = File.Create(stored.Path);
        try
        {
            source.CopyTo(copy);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw InputFile.ReadFailure(path, error);
        }
        return stored;
    }

    public void Dispose() => folder?.Delete(recursive: true);
}
