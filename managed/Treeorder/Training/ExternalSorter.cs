using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Treeorder.Training;

/// <summary>
/// Sorts short byte records, none of which is the beginning of another. What exceeds the memory
/// limit goes to disk in sorted runs, which are merged on reading.
/// </summary>
internal sealed class ExternalSorter(long memoryBytes, string temporaryFolder) : IDisposable
{
    private const int BlockShift = 16;
    private const int BlockBytes = 1 << BlockShift;

    // A record's address, with room for the list to double, and its sort key.
    private const int IndexBytes = (3 * sizeof(int)) + sizeof(ulong);

    private readonly long budget = Math.Clamp(memoryBytes, BlockBytes, int.MaxValue - BlockBytes);
    private readonly List<byte[]> blocks = [];
    private readonly List<(long Start, long End)> runs = [];
    private List<int> addresses = [];
    private ulong[] keys = [];
    private RecordFile? file;
    private int used;
    private long count;

    public int Runs => runs.Count;

    public void Add(ReadOnlySpan<byte> record)
    {
        int size = sizeof(ushort) + record.Length;
        if (used + size + ((long)addresses.Count * IndexBytes) > budget)
        {
            Spill();
        }
        // A record never spans two blocks.
        if ((used & (BlockBytes - 1)) + size > BlockBytes)
        {
            used = (used | (BlockBytes - 1)) + 1;
        }
        if (used >> BlockShift == blocks.Count)
        {
            blocks.Add(GC.AllocateUninitializedArray<byte>(BlockBytes, pinned: true));
        }
        Span<byte> room = blocks[used >> BlockShift].AsSpan(used & (BlockBytes - 1));
        BinaryPrimitives.WriteUInt16LittleEndian(room, (ushort)record.Length);
        record.CopyTo(room[sizeof(ushort)..]);
        addresses.Add(used);
        count++;
        used += size;
    }

    /// <summary>Call once, after the last Add.</summary>
    public IRecords Sorted()
    {
        if (file is null)
        {
            SortMemory();
            keys = [];
            return new InMemory(this);
        }
        Spill();
        ReleaseMemory();
        return new Merge(runs.Select(run => file.Read(run.Start, run.End)));
    }

    /// <summary>Gives the sorted records to a pass over them, on a meter.</summary>
    public void Feed(string task, Action<IRecords> pass)
    {
        using var meter = Meter.Start(task, count);
        pass(new Metered(Sorted(), meter));
    }

    public void Dispose()
    {
        ReleaseMemory();
        file?.Dispose();
    }

    private void ReleaseMemory()
    {
        blocks.Clear();
        addresses = [];
        keys = [];
    }

    private ReadOnlySpan<byte> At(int address)
    {
        ReadOnlySpan<byte> bytes = blocks[address >> BlockShift].AsSpan(address & (BlockBytes - 1));
        return bytes.Slice(sizeof(ushort), BinaryPrimitives.ReadUInt16LittleEndian(bytes));
    }

    private void Spill()
    {
        SortMemory();
        file ??= new RecordFile(temporaryFolder);
        long start = file.Length;
        addresses.ForEach(address => file.Add(At(address)));
        runs.Add((start, file.Length));
        addresses.Clear();
        used = 0;
    }

    private void SortMemory()
    {
        if (keys.Length < addresses.Count)
        {
            keys = new ulong[addresses.Count];
        }
        Sort(keys.AsSpan(0, addresses.Count), CollectionsMarshal.AsSpan(addresses), 0);
    }

    // Eight bytes at a time as numbers, so that comparisons do not chase records through memory.
    private void Sort(Span<ulong> numbers, Span<int> records, int depth)
    {
        bool anyLeft = false;
        Span<byte> padded = stackalloc byte[sizeof(ulong)];
        for (int i = 0; i < records.Length; i++)
        {
            ReadOnlySpan<byte> record = At(records[i]);
            ReadOnlySpan<byte> rest = record[Math.Min(depth, record.Length)..];
            anyLeft |= rest.Length > sizeof(ulong);
            if (rest.Length < sizeof(ulong))
            {
                padded.Clear();
                rest.CopyTo(padded);
            }
            numbers[i] = BinaryPrimitives.ReadUInt64BigEndian(rest.Length < sizeof(ulong) ? padded : rest);
        }
        numbers.Sort(records);
        int start = 0;
        while (anyLeft && start < records.Length)
        {
            int end = start + 1;
            while (end < records.Length && numbers[end] == numbers[start])
            {
                end++;
            }
            if (end - start > 1)
            {
                Sort(numbers[start..end], records[start..end], depth + sizeof(ulong));
            }
            start = end;
        }
    }

    private sealed class InMemory(ExternalSorter sorter) : IRecords
    {
        private int index = -1;

        public ReadOnlySpan<byte> Current => sorter.At(sorter.addresses[index]);

        public bool MoveNext()
        {
            index++;
            return index < sorter.addresses.Count;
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

    private sealed class Merge(IEnumerable<IRecords> runs) : IRecords
    {
        private readonly PriorityQueue<IRecords, IRecords> waiting = new(
            runs.Where(run => run.MoveNext()).Select(run => (run, run)),
            Comparer<IRecords>.Create((a, b) => a.Current.SequenceCompareTo(b.Current))
        );

        private IRecords? least;

        public ReadOnlySpan<byte> Current => least!.Current;

        public bool MoveNext()
        {
            if (least is not null && least.MoveNext())
            {
                least = waiting.EnqueueDequeue(least, least);
                return true;
            }
            return waiting.TryDequeue(out least, out _);
        }
    }
}
