using Treeorder.Files;

namespace Treeorder.Training;

/// <summary>
/// Sorts short byte records, none of which is a prefix of another. What exceeds the memory limit goes to disk in sorted
/// runs, which are merged on reading.
/// </summary>
/// <param name="memoryBytes">The memory limit.</param>
/// <param name="temporaryFolder">The folder for the sorted runs.</param>
/// <param name="inBackground">Whether another thread sorts and writes one half of the memory while the other is filled.</param>
internal sealed class ExternalSorter(long memoryBytes, string temporaryFolder, bool inBackground = false) : IDisposable
{
    private readonly long bufferBytes = inBackground ? memoryBytes / 2 : memoryBytes;
    private SortBuffer? filling;
    private SortBuffer? spare;
    private SortedRuns? runs;
    private Task spilling = Task.CompletedTask;
    private long count;

    public int Runs { get; private set; }

    public void Add(ReadOnlySpan<byte> record)
    {
        if (filling?.HasRoomFor(record) is false)
        {
            Spill();
        }
        filling ??= new SortBuffer(bufferBytes);
        filling.Add(record);
        count++;
    }

    /// <summary>Returns the records in order. Call it once, after the last Add.</summary>
    public IRecords Sorted()
    {
        if (runs is null)
        {
            return (filling ?? new SortBuffer(bufferBytes)).Sorted();
        }
        Spill();
        spilling.GetAwaiter().GetResult();
        ReleaseMemory();
        return runs.Merged();
    }

    /// <summary>Gives the sorted records to a pass over them, and shows its progress.</summary>
    public void Feed(string task, Action<IRecords> pass)
    {
        // The sort may take longer than the pass, whose meter would stand at zero and then overestimate the time left.
        IRecords sorted;
        using (Meter.Start($"sorting before {task}"))
        {
            sorted = Sorted();
        }
        using var meter = Meter.Start(task, count);
        pass(new Metered(sorted, meter));
    }

    public void Dispose()
    {
        // After a failure elsewhere, a run may still be being written.
        spilling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        ReleaseMemory();
        runs?.Dispose();
    }

    private void ReleaseMemory()
    {
        filling = null;
        spare = null;
        spilling = Task.CompletedTask;
    }

    private void Spill()
    {
        spilling.GetAwaiter().GetResult();
        SortBuffer full = filling!;
        SortedRuns file = runs ??= new SortedRuns(temporaryFolder);
        Runs++;
        if (inBackground)
        {
            spilling = Task.Factory.StartNew(
                Write,
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            (filling, spare) = (spare, filling);
        }
        else
        {
            Write();
        }

        void Write()
        {
            file.Add(full.Sorted());
            full.Clear();
        }
    }

    private sealed class Metered(IRecords records, Meter meter) : IRecords
    {
        // Moving the meter is an atomic write, too slow for each record.
        private const int RecordsInMove = 1 << 12;

        private long read;

        public ReadOnlySpan<byte> Current => records.Current;

        public bool MoveNext()
        {
            read++;
            if (read % RecordsInMove == 0)
            {
                meter.MoveTo(read);
            }
            return records.MoveNext();
        }
    }
}
