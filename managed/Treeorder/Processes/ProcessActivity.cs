using System.Globalization;

namespace Treeorder.Processes;

/// <summary>Tells a process that is slow from one that is idle, by what Linux reports of it and its descendants.</summary>
internal sealed class ProcessActivity(int id)
{
    private long lastTicks = -1;

    /// <summary>Whether this system can tell. Elsewhere no process is found to be working.</summary>
    public static bool IsKnown { get; } = File.Exists("/proc/self/stat");

    /// <summary>
    /// Whether the process or a descendant has used a processor since the last call, or is now waiting for a processor
    /// or a disk.
    /// </summary>
    public bool IsWorking()
    {
        List<Status> family = IsKnown ? Family() : [];
        long ticks = family.Sum(member => member.Ticks);
        bool hasRun = ticks != lastTicks;
        lastTicks = ticks;
        return family.Exists(member => hasRun || member.WantsToRun);
    }

    // Not every kernel lists a process's children, so they are found by their parents.
    private List<Status> Family()
    {
        Status[] all = [.. Directory.EnumerateDirectories("/proc").Select(Status.Read).OfType<Status>()];
        ILookup<int, Status> children = all.ToLookup(process => process.Parent);
        List<Status> family = [.. all.Where(process => process.Id == id)];
        for (int i = 0; i < family.Count; i++)
        {
            family.AddRange(children[family[i].Id].Where(child => child.Id != id));
        }
        return family;
    }

    private sealed record Status(int Id, int Parent, bool WantsToRun, long Ticks)
    {
        // The fields of /proc/ID/stat that follow the program's name; see proc_pid_stat(5).
        private const int StateField = 0;
        private const int ParentField = 1;

        // The user and system time of the process, and then of its children that have ended.
        private static readonly Range TimeFields = 11..15;

        /// <summary>Returns null if the folder is not that of a process, or if the process has just ended.</summary>
        public static Status? Read(string folder)
        {
            if (!int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out int id))
            {
                return null;
            }
            string line;
            try
            {
                line = File.ReadAllText(Path.Combine(folder, "stat"));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                return null;
            }
            // The name stands in brackets, and may itself hold spaces and brackets.
            string[] fields = line[(line.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (fields.Length < TimeFields.End.Value)
            {
                return null;
            }
            return new Status(
                id,
                int.Parse(fields[ParentField], CultureInfo.InvariantCulture),
                WantsToRun: fields[StateField] is "R" or "D",
                fields[TimeFields].Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture))
            );
        }
    }
}
