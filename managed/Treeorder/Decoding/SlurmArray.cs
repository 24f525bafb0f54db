using System.Diagnostics;
using Treeorder.Files;

namespace Treeorder.Decoding;

/// <summary>Runs one command for each shard as a job array, and submits those that fail again.</summary>
internal sealed class SlurmArray(SlurmSettings settings, string work, Action<string> warn)
{
    private const int QueueFailures = 10;
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(0.2),
        LongestPause = TimeSpan.FromSeconds(20);

    // Jobs are found by a name that is on disk before they exist, so that no kill can lose them.
    private readonly string jobName = $"treeorder-{Guid.NewGuid():N}";

    public void Run(Shard[] shards, Func<Shard, string[]> command, bool chooseThreads)
    {
        string script = Path.Combine(shards[0].Folder, "decode.sh");
        OutputFile.WriteLines(script, Script(shards, command, chooseThreads));
        using var guard = new SignalGuard(() => SlurmSettings.Cancel(jobName));
        Shard[] pending = shards;
        for (int attempt = 0; ; attempt++)
        {
            guard.Start(() => Submit(script, pending));
            AwaitQueue();
            File.Delete(SlurmSettings.JobNameFile(work));
            AwaitFiles(pending);
            pending = Array.FindAll(pending, shard => Status(shard) != "0");
            if (pending is not [Shard first, ..])
            {
                return;
            }
            string failure =
                $"{pending.Length} of {shards.Length} shards failed on Slurm; the first, lines {first.First + 1} to {first.End}, "
                + (Status(first) is { } status ? $"ended with status {Quote.Short(status)}" : "was stopped");
            if (attempt == settings.Retries)
            {
                throw new InputException($"after {attempt + 1} attempts, {failure}{first.DescribeLog()}");
            }
            guard.Start(() => warn($"{failure}; trying again"));
        }
    }

    private static string? Status(Shard shard) => File.Exists(shard.Done) ? File.ReadAllText(shard.Done).Trim() : null;

    private static IEnumerable<string> Script(Shard[] shards, Func<Shard, string[]> command, bool chooseThreads) =>
        [
            "#!/bin/sh",
            "run() {",
            "    output=$1 done=$2",
            "    shift 2",
            "    trap 'echo 143 > \"$done\"; exit 143' TERM",
            $"    cd {ShellWords.Join(Environment.CurrentDirectory)} && \"$@\"{(chooseThreads ? " -threads \"${SLURM_CPUS_PER_TASK:-1}\"" : "")} > \"$output\"",
            "    status=$?",
            "    echo $status > \"$done.part\" && mv \"$done.part\" \"$done\"",
            "    exit $status",
            "}",
            "case $SLURM_ARRAY_TASK_ID in",
            .. shards.Select(shard =>
                $"{shard.Index}) run {ShellWords.Join([shard.Output, shard.Done, .. command(shard)])} ;;"
            ),
            "esac",
        ];

    private void Submit(string script, Shard[] shards)
    {
        Array.ForEach(shards, shard => File.Delete(shard.Done));
        OutputFile.WriteLines(SlurmSettings.JobNameFile(work), [jobName]);
        string log = Path.Combine(shards[0].Folder.Replace("%", "%%", StringComparison.Ordinal), "%a.log");
        // Ours come last, so that they win.
        string[] options =
        [
            .. settings.SbatchOptions,
            $"--job-name={jobName}",
            $"--array={string.Join(',', shards.Select(shard => shard.Index))}",
            $"--output={log}",
            $"--error={log}",
        ];
        try
        {
            (int status, _, string errors) = ChildProcess.Ask("sbatch", [.. options, script]);
            if (status != 0)
            {
                // A submission that timed out may have arrived all the same.
                SlurmSettings.Cancel(jobName);
                throw new InputException($"sbatch refused the job: {errors}");
            }
        }
        catch (InputException)
        {
            File.Delete(SlurmSettings.JobNameFile(work));
            throw;
        }
    }

    private void AwaitQueue()
    {
        var waited = Stopwatch.StartNew();
        for (int failures = 0; ; )
        {
            Pause(waited);
            (int status, string jobs, string errors) = ChildProcess.Ask(
                "squeue",
                "--noheader",
                "--all",
                "--format=%i",
                $"--name={jobName}"
            );
            if (status == 0 && jobs.Length == 0)
            {
                return;
            }
            failures = status == 0 ? 0 : failures + 1;
            if (failures == QueueFailures)
            {
                SlurmSettings.Cancel(jobName);
                throw new InputException($"squeue failed {QueueFailures} times in a row: {errors}");
            }
        }
    }

    // A task that started has a log and, unless it was killed outright, a status. One that never started has neither.
    private void AwaitFiles(Shard[] shards)
    {
        var waited = Stopwatch.StartNew();
        while (waited.Elapsed < settings.FileDelay && Array.Exists(shards, shard => Status(shard) is null))
        {
            Pause(waited);
        }
    }

    // Short jobs are noticed at once, and long ones cost the controller little.
    private static void Pause(Stopwatch waited) =>
        Thread.Sleep(
            TimeSpan.FromTicks(Math.Clamp(waited.Elapsed.Ticks / 10, ShortestPause.Ticks, LongestPause.Ticks))
        );
}
