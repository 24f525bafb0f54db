using System.Diagnostics;
using Treeorder.Decoding;
using Treeorder.Metrics;
using Treeorder.Moses;

namespace Treeorder.Tests.Tuning;

/// <summary>
/// A tuning set whose candidates are the reference with words spoilt or dropped. Good0 counts the spoilt
/// words with some noise, Noise0 means nothing, and the ini starts by trusting Noise0.
/// </summary>
internal sealed class ToyTask : IDisposable
{
    public const string Features = "[feature]\nGood\nNoise\nWordPenalty\n";

    public ToyTask(int sentences = 40)
    {
        Skip.If(OperatingSystem.IsWindows(), "the test decoder is a shell script");
        var random = new Random(5);
        string[] reference = [.. Enumerable.Range(0, 12).Select(word => $"w{word}")];
        Files.Write(
            "candidates",
            string.Concat(
                Enumerable
                    .Range(0, sentences * 30)
                    .Select(i =>
                    {
                        int spoilt = random.Next(6),
                            length = random.Next(9, 13);
                        string text = string.Join(
                            ' ',
                            reference.Take(length).Select((word, place) => place < spoilt ? $"x{i}" : word)
                        );
                        return $"s{i / 30} ||| {text} ||| Good0= {(2 * random.NextDouble()) - spoilt:F3} Noise0= {5 * random.NextDouble():F3} WordPenalty0= {-length}\n";
                    })
            )
        );
        Files.Write("source", string.Concat(Enumerable.Range(0, sentences).Select(i => $"s{i}\n")));
        Files.Write("reference", string.Concat(Enumerable.Repeat(string.Join(' ', reference) + "\n", sentences)));
        Files.Write("start.ini", Features + "[weight]\nGood0= 0.1\nNoise0= 0.8\nWordPenalty0= 0.1\n");
    }

    public Scratch Files { get; } = new();

    public Decoder Decoder =>
        new() { Program = Repo.Fixture("tuning/reranker.sh"), Flags = new DecoderFlags(["-task", Files.Root]) };

    /// <summary>The ini and input of each decoding so far.</summary>
    public string[] Calls => File.Exists(Files["calls"]) ? File.ReadAllLines(Files["calls"]) : [];

    public string[] Arguments(string output, params string[] more) =>
        [
            "tune",
            "--config",
            Files["start.ini"],
            "--source",
            Files["source"],
            "--reference",
            Files["reference"],
            "--output",
            Files[output],
            "--decoder",
            Decoder.Program,
            "--decoder-flags",
            $"-task '{Files.Root}'",
            "--nbest-size",
            "8",
            .. more,
        ];

    public Run Tune(string output, params string[] more) => Run.Treeorder(Arguments(output, more));

    public string Weights(string output) =>
        string.Join(
            '\n',
            MosesIni
                .Read(Files[$"{output}/moses.ini"])
                .Weights.Select(weight => WeightsFile.DenseLine(weight.Key, weight.Value))
        );

    public double Bleu(string ini)
    {
        Decoder.Decode(ini, Files["source"], Files["again"]);
        return References.Read([Files["reference"]]).Evaluate(File.ReadAllLines(Files["again"])).Bleu;
    }

    /// <summary>Runs a command until a decoding hangs where the shell condition holds, then sends it a signal.</summary>
    public void Interrupt(string[] command, string condition, string signal)
    {
        Files.Write(
            "hook",
            $"if {condition}; then echo $$ > \"$task/pid\"; mv \"$task/pid\" \"$task/hung\"; while [ -f \"$task/hook\" ]; do sleep 0.05; done; exit 1; fi\n"
        );
        using Process process = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardError = true }
        )!;
        Assert.True(SpinWait.SpinUntil(() => File.Exists(Files["hung"]) || process.HasExited, TimeSpan.FromMinutes(2)));
        Assert.False(process.HasExited);
        Run.Program("sh", ["-c", $"kill -{signal} {process.Id}"]).Succeeded();
        process.WaitForExit();
    }

    /// <summary>Waits a while for the decoder that <see cref="Interrupt"/> made hang to end.</summary>
    public bool HungDecoderHasEnded()
    {
        string pid = File.ReadAllText(Files["hung"]).Trim();
        bool Ended() => Run.Program("ps", ["-o", "stat=", "-p", pid]).Output.Trim() is "" or ['Z', ..];
        return SpinWait.SpinUntil(Ended, TimeSpan.FromSeconds(20));
    }

    public void Dispose() => Files.Dispose();
}
