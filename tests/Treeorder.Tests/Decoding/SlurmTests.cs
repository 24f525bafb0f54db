using Treeorder.Decoding;
using Treeorder.Tests.Tuning;

namespace Treeorder.Tests.Decoding;

/// <summary>Against stand-ins for sbatch, squeue and scancel; the last test uses a real cluster.</summary>
public sealed class SlurmTests
{
    private static readonly string[] Settings = ["--rounds", "2", "--keep-lists"];

    [SkippableFact]
    public void Failed_shards_alone_are_retried_and_the_result_is_the_local_one()
    {
        using var task = new ToyTask();
        task.Tune("local", Settings).Succeeded();
        task.Files.Write(
            "hook",
            "if [ \"${input##*/}\" = 1.in ] && mkdir \"$task/failed\" 2> /dev/null; then exit 9; fi"
        );
        Run run = Start(OnSlurm(task, "--sbatch-options", "-p short --comment='two words'")).Succeeded();
        Assert.Contains(
            "1 of 3 shards failed on Slurm; the first, lines 16 to 28, ended with status 9; trying again",
            run.Error
        );
        Assert.Equal(
            ["--array=0,1,2", "--array=1", "--array=0,1,2"],
            Log(task)
                .Select(line => line.Split(' ').Single(word => word.StartsWith("--array", StringComparison.Ordinal)))
        );
        Assert.StartsWith("sbatch -p short --comment=two words", Log(task)[0]);
        AssertEqualToLocal(task);
    }

    [SkippableFact]
    public void Lasting_failures_are_reported()
    {
        using var task = new ToyTask();
        task.Files.Write("hook", "echo 'out of memory' >&2; exit 1");
        Start(OnSlurm(task, "--retries", "1")).Refused("after 2 attempts, 3 of 3 shards failed", "out of memory");
        Start(OnSlurm(task, "--sbatch-options", "--partition=none")).Refused("sbatch refused", "invalid partition");
    }

    [SkippableTheory]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public void Jobs_are_cancelled_by_a_signal_or_else_by_the_next_run(string signal)
    {
        using var task = new ToyTask();
        task.Interrupt(OnSlurm(task), "[ \"$SLURM_ARRAY_TASK_ID\" = 0 ] && [ ! -f \"$task/hung\" ]", signal);
        string job = Log(task)[0].Split(' ')[1]["--job-name=".Length..];
        Assert.Equal(signal == "KILL", File.Exists(task.Files[job]));
        Start(OnSlurm(task)).Succeeded();
        Assert.StartsWith($"scancel --name={job}", Log(task)[1]);
    }

    [SkippableFact]
    public void A_real_cluster_gives_the_local_result()
    {
        Skip.If(
            Environment.GetEnvironmentVariable("TREEORDER_TEST_SLURM") is null,
            "TREEORDER_TEST_SLURM is not set; it needs a Slurm whose nodes share the temporary folder"
        );
        using var task = new ToyTask();
        task.Tune("local", Settings).Succeeded();
        task.Files.Write(
            "hook",
            "if [ \"${input##*/}\" = 1.in ] && mkdir \"$task/failed\" 2> /dev/null; then exit 9; fi"
        );
        Assert.Contains(
            "trying again",
            task.Tune("slurm", [.. Settings, "--slurm", "--shards", "3"]).Succeeded().Error
        );
        AssertEqualToLocal(task);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(50)]
    public void Shards_hold_every_line_once_and_at_its_own_number(int count)
    {
        using var files = new Scratch();
        string[] lines = ["a very long first line indeed", "", "b", "c c", "d", ""];
        Shard[] shards = Shard.Split(new SourceText("text", lines), count, files.Root);
        Assert.InRange(shards.Length, Math.Min(count, 2), count);
        Assert.Equal(lines, shards.SelectMany(shard => File.ReadAllLines(shard.Input)[shard.First..]));
    }

    [SkippableFact]
    public void Words_pass_through_a_shell_as_text()
    {
        Skip.If(OperatingSystem.IsWindows(), "there is no POSIX shell");
        string[] words = ShellWords.Split("""-x "it's $HOME" 'a "b"; `c`' "" *""")!;
        Assert.Equal(["-x", "it's $HOME", "a \"b\"; `c`", "", "*"], words);
        Assert.Equal(words, Run.Program("sh", ["-c", $"printf '%s\\n' {ShellWords.Join(words)}"]).Lines);
        Assert.Null(ShellWords.Split("-x 'open"));
    }

    private static void AssertEqualToLocal(ToyTask task) =>
        Assert.All(["rounds/1.nbest", "rounds/1.out", "rounds/2.out", "moses.ini"], name =>
            Assert.Equal(File.ReadAllText(task.Files[$"local/{name}"]), File.ReadAllText(task.Files[$"slurm/{name}"]))
        );

    private static string[] OnSlurm(ToyTask task, params string[] more) =>
        [
            "env",
            $"PATH={Repo.Fixture("tuning/slurm")}:{Environment.GetEnvironmentVariable("PATH")}",
            $"QUEUE={task.Files.Root}",
            Run.Cli,
            .. task.Arguments("slurm", [.. Settings, "--slurm", "--shards", "3", .. more]),
        ];

    private static Run Start(string[] command) => Run.Program(command[0], command[1..]);

    private static string[] Log(ToyTask task) => File.ReadAllLines(task.Files["log"]);
}
