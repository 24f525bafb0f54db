namespace Treeorder.Decoding;

/// <summary>The answer of sbatch, squeue or scancel.</summary>
internal sealed record SlurmCommand(int Status, string Output, string Errors)
{
    // Defaults that users set for their own calls, and that would hide our job or spare it.
    private static readonly string[] FilterPrefixes = ["SQUEUE_", "SCANCEL_"];

    // The first makes sbatch block. The others describe the job that this program runs in, if it does, and sbatch
    // would hand them on to tasks that have other CPUs.
    private static readonly string[] MisleadingVariables = ["SBATCH_WAIT", "SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"];

    // Slurm has no exit status for a controller that is busy or away, only these messages.
    private static readonly string[] SignsOfSilence =
    [
        "Socket timed out",
        "Unable to contact slurm controller",
        "Zero Bytes were transmitted",
        "Communication connection failure",
        "standby mode",
        "temporarily unavailable",
    ];

    public bool Succeeded => Status == 0;

    /// <summary>The controller did not answer, so the same call may work later, or may have worked.</summary>
    public bool WentUnanswered =>
        !Succeeded && SignsOfSilence.Any(sign => Errors.Contains(sign, StringComparison.OrdinalIgnoreCase));

    public static SlurmCommand Run(string program, IEnumerable<string> arguments)
    {
        string[] unset =
        [
            .. Environment
                .GetEnvironmentVariables()
                .Keys.Cast<string>()
                .Where(Interferes)
                .SelectMany(name => new[] { "-u", name }),
        ];
        (int status, string output, string errors) =
            unset.Length == 0
                ? ChildProcess.Ask(program, arguments)
                : ChildProcess.Ask("env", [.. unset, program, .. arguments]);
        return new SlurmCommand(status, output, errors);
    }

    private static bool Interferes(string variable) =>
        MisleadingVariables.Contains(variable)
        || FilterPrefixes.Any(prefix => variable.StartsWith(prefix, StringComparison.Ordinal));
}
