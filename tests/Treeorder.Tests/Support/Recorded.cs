using System.IO.Compression;
using System.Text;

namespace Treeorder.Tests.Support;

/// <summary>What Moses' programs printed, kept in tests/fixtures/moses so that no test of agreement needs Moses.</summary>
internal static class Recorded
{
    private static readonly Lock Files = new();

    /// <summary>The stored text. With TREEORDER_RECORD set, Moses is run first, and its text is stored.</summary>
    public static string Output(string name, Func<string> runMoses)
    {
        string path = Repo.Fixture($"moses/output/{name}.gz");
        // Tests that run side by side share some of the files.
        lock (Files)
        {
            if (Environment.GetEnvironmentVariable("TREEORDER_RECORD") is not null)
            {
                byte[] fresh = Encoding.UTF8.GetBytes(runMoses());
                using var packed = new GZipStream(File.Create(path), CompressionLevel.SmallestSize);
                packed.Write(fresh);
            }
            using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
            return reader.ReadToEnd();
        }
    }

    /// <summary>A file of the system that Moses trained on the demo's corpus.</summary>
    public static string DemoSystem(string name) => Repo.Fixture($"moses/demo/{name}");

    /// <summary>That system's lists for the tuning set, by the untuned weights.</summary>
    public static string TuningList() =>
        Output("demo-tune.nbest", () => Translate("tune.en", "-n-best-list", "-", "30", "distinct"));

    public static string Translations() => Output("demo-tune.out", () => Translate("tune.en"));

    private static string Translate(string source, params string[] flags) =>
        Run.Program(
                Repo.Moses("bin/moses"),
                ["-f", "moses.ini", "-i", Repo.Example($"demo/{source}"), .. flags],
                directory: DemoSystem("")
            )
            .Succeeded()
            .Output;
}
