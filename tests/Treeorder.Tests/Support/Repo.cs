namespace Treeorder.Tests.Support;

/// <summary>Where tests find things. What may be absent skips a [SkippableFact] with the reason.</summary>
internal static class Repo
{
    public static string Root { get; } = FindRoot();

    public static string Fixture(string name) => Path.Combine(Root, "tests", "fixtures", name);

    public static string Example(string name) => Path.Combine(Root, "examples", name);

    /// <summary>A file of the public data, whose folder TREEORDER_DATA names.</summary>
    public static string SharedData(string name)
    {
        string? folder = Environment.GetEnvironmentVariable("TREEORDER_DATA");
        Skip.If(string.IsNullOrEmpty(folder), "TREEORDER_DATA does not name the folder of the public data");
        return Existing(Path.Combine(folder, name), $"TREEORDER_DATA has no {name}");
    }

    /// <summary>A built file, such as bin/treeorder-decoder. TREEORDER_DIST names another folder than dist/.</summary>
    public static string Dist(string name) =>
        Existing(
            Path.Combine(Environment.GetEnvironmentVariable("TREEORDER_DIST") ?? Path.Combine(Root, "dist"), name),
            $"dist/{name} is not built"
        );

    public static string Moses(string name)
    {
        string? root = Environment.GetEnvironmentVariable("MOSES_ROOT");
        Skip.If(string.IsNullOrEmpty(root), "MOSES_ROOT is not set");
        return Path.Combine(root, name);
    }

    private static string Existing(string path, string reason)
    {
        Skip.IfNot(Path.Exists(path), reason);
        return Path.GetFullPath(path);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Treeorder.slnx")))
        {
            folder = folder.Parent!;
        }
        return folder.FullName;
    }
}
