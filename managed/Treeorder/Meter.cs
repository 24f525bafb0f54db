namespace Treeorder;

/// <summary>
/// Counts how far a piece of work has come. The library only counts: a program that wants to show
/// progress polls <see cref="Current"/>. Threads may share a meter.
/// </summary>
internal sealed class Meter : IDisposable
{
    private static readonly List<Meter> Running = [];
    private static readonly AsyncLocal<string?> Part = new();

    private readonly long started = Environment.TickCount64;
    private long done;

    private Meter(string task, long total, bool isIncidental)
    {
        Task = Part.Value is { } part ? $"{task} ({part})" : task;
        Total = total;
        IsIncidental = isIncidental;
    }

    /// <summary>Raised as a meter ends, so that its bar can go before the result is printed.</summary>
    public static event Action<Meter>? Ended;

    /// <summary>The meter to display: the one started last or, if only files are being read, that of the largest file.</summary>
    public static Meter? Current
    {
        get
        {
            lock (Running)
            {
                return Running.FindLast(meter => !meter.IsIncidental) ?? Running.MaxBy(meter => meter.Total);
            }
        }
    }

    /// <summary>What is being done, such as "decoding".</summary>
    public string Task { get; }

    /// <summary>The amount of work, in any unit; 0 where it is not known.</summary>
    public long Total { get; }

    public long Done => Interlocked.Read(ref done);

    public TimeSpan Elapsed => TimeSpan.FromMilliseconds(Environment.TickCount64 - started);

    private bool IsIncidental { get; }

    public static Meter Start(string task, long total = 0) => Register(new Meter(task, total, isIncidental: false));

    /// <summary>Starts a meter for the reading of a file, which is displayed only while no other work has a meter.</summary>
    public static Meter StartIncidental(string task, long total) =>
        Register(new Meter(task, total, isIncidental: true));

    /// <summary>
    /// Runs one of several parts that do the same work, such as "fold 2 of 5". Its meters carry the part's name, or
    /// the parts would look like one meter that goes back.
    /// </summary>
    public static T InPart<T>(string part, Func<T> work)
    {
        string? outer = Part.Value;
        Part.Value = part;
        try
        {
            return work();
        }
        finally
        {
            Part.Value = outer;
        }
    }

    public void Advance(long amount = 1) => Interlocked.Add(ref done, amount);

    public void MoveTo(long amount) => Interlocked.Exchange(ref done, amount);

    public void Dispose()
    {
        bool wasRunning;
        lock (Running)
        {
            wasRunning = Running.Remove(this);
        }
        if (wasRunning)
        {
            Ended?.Invoke(this);
        }
    }

    private static Meter Register(Meter meter)
    {
        lock (Running)
        {
            Running.Add(meter);
        }
        return meter;
    }
}
