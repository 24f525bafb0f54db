namespace Treeorder.Tests.Support;

/// <summary>A temporary folder.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("treeorder-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    /// <summary>Writes a file that can be run.</summary>
    public string Script(string name, string text)
    {
        string path = Write(name, text);
        Run.Program("chmod", ["+x", path]).Succeeded();
        return path;
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
