namespace Treeorder.Tests.InMoses;

/// <summary>Moses takes a blank lattice for the end of its input, so shards of lattices must hold none.</summary>
public sealed class LatticesOnSlurmTests
{
    private const string Lattices = """
        ((('cat',1,1),),(('eats',1,1),),(('fish',1,1),),)
        ((('fish',1,1),),(('eats',1,1),),(('cat',1,1),),)

        """;

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_lists_are_those_of_a_local_run(bool withMoses)
    {
        string decoder = withMoses ? Decoders.Stock : Decoders.Ours;
        using var files = new Scratch();
        string model = Repo.Fixture("decoder/text");
        string ini = File.ReadAllText(Path.Combine(model, "moses.ini")).Replace("path=", $"path={model}/");
        files.Write(
            "moses.ini",
            ini
                + "[feature]\nInputFeature name=In num-features=1 num-input-features=1 real-word-count=0\n[weight]\nIn= 0.1\n[inputtype]\n2\n"
        );
        files.Write("source", Lattices);
        files.Write("reference", "neko ga sakana o taberu\nsakana o neko ga taberu\n");
        string[] queue =
        [
            $"PATH={Repo.Fixture("tuning/slurm")}:{Environment.GetEnvironmentVariable("PATH")}",
            $"QUEUE={files.Root}",
        ];
        string[] tune =
        [
            "tune",
            "--config",
            "moses.ini",
            "--source",
            "source",
            "--reference",
            "reference",
            "--rounds",
            "2",
        ];
        string List(string output, params string[] more)
        {
            Run.Program(
                    "env",
                    [.. queue, Run.Cli, .. tune, "--decoder", decoder, "--keep-lists", "--output", output, .. more],
                    directory: files.Root
                )
                .Succeeded();
            return File.ReadAllText(files[$"{output}/rounds/1.nbest"]);
        }

        Assert.Equal(List("local"), List("slurm", "--slurm", "--shards", "2"));
    }
}
