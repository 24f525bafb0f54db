using System.Globalization;
using Treeorder.Files;

namespace Treeorder.Decoding;

/// <summary>An n-best list to write: distinct translations, with segmentation and word links if Derivations is set.</summary>
internal sealed record NBestRequest(string Path, int Size, bool Derivations = false);

/// <summary>A decoder that takes Moses' flags, run here or as a Slurm job array. The result is the same.</summary>
internal sealed record Decoder
{
    private const string DefaultName = "treeorder-decoder";

    /// <summary>A path, or a name on PATH. The default is the treeorder-decoder beside this program.</summary>
    public string Program { get; init; } =
        Array.Find(
            [
                Path.Combine(AppContext.BaseDirectory, DefaultName),
                Path.Combine(AppContext.BaseDirectory, DefaultName + ".exe"),
            ],
            File.Exists
        ) ?? DefaultName;

    public bool IsOurs => Path.GetFileNameWithoutExtension(Program) == DefaultName;

    public DecoderFlags Flags { get; init; } = new([]);

    /// <summary>For a local run. A Slurm task uses the CPUs that it was given.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    public SlurmSettings? Slurm { get; init; }

    /// <summary>Hears of shards that are tried again.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>
    /// Translates a file. The output and the list appear whole or not at all, the output last; the decoder's
    /// messages stay in OUTPUT.log. SIGINT and SIGTERM end the decoder, or cancel its jobs.
    /// </summary>
    public void Decode(string config, string input, string output, NBestRequest? nbest = null) =>
        Decode(config, SourceText.Read(input), output, nbest);

    public void Decode(string config, SourceText source, string output, NBestRequest? nbest = null)
    {
        string work = Path.GetFullPath(output) + ".work";
        SlurmSettings.CancelLeftovers(work);
        TryDelete(work);
        // A killed run's decoder may still be writing, so each run has a folder of its own.
        string folder = Directory.CreateDirectory(Path.Combine(work, Path.GetRandomFileName())).FullName;
        Shard[] shards = Shard.Split(source, Slurm?.Shards ?? 1, folder);
        string[] Arguments(Shard shard) =>
            [.. Flags.Words, "-f", Path.GetFullPath(config), "-input-file", shard.Input, .. ListFlags(nbest, shard)];
        if (Slurm is null)
        {
            RunHere(shards[0], Arguments(shards[0]));
        }
        else
        {
            new SlurmArray(Slurm, work, Warn).Run(
                shards,
                shard => [Program, .. Arguments(shard)],
                chooseThreads: !Flags.Has("threads", "th")
            );
        }
        Shard.Join(shards, output, nbest?.Path, Program);
        TryDelete(work);
    }

    private static void TryDelete(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (IOException)
        {
            // It is absent, or a cancelled task still holds a file in it; no later run reads it.
        }
    }

    private static string[] ListFlags(NBestRequest? nbest, Shard shard) =>
        nbest is null
            ? []
            :
            [
                "-n-best-list",
                shard.NBest,
                nbest.Size.ToString(CultureInfo.InvariantCulture),
                "distinct",
                .. nbest.Derivations
                    ? ["-include-segmentation-in-n-best", "true", "-print-alignment-info-in-n-best", "true"]
                    : Array.Empty<string>(),
            ];

    private void RunHere(Shard shard, string[] arguments)
    {
        string[] threads = Flags.Has("threads", "th")
            ? []
            : ["-threads", Threads.ToString(CultureInfo.InvariantCulture)];
        int status;
        using (
            FileStream output = File.Create(shard.Output),
                log = File.Create(shard.Log)
        )
        {
            status = ChildProcess.Run(Program, [.. arguments, .. threads], output, log);
        }
        if (status != 0)
        {
            throw new InputException($"{Quote.Printable(Program)} failed with status {status}{shard.DescribeLog()}");
        }
    }
}
