using System.Diagnostics;
using System.Globalization;

namespace Treeorder.Parsing;

/// <summary>
/// One wait for a parser, divided into the time that it worked and the time that it was idle. The clock alone cannot
/// tell a parser on a busy machine from one that is stuck.
/// </summary>
/// <param name="run">The run, whose limits set how often the parser is looked at.</param>
/// <param name="isWorking">Whether the parser has worked since it was last looked at.</param>
internal sealed class ParserWait(ParserRun run, Func<bool> isWorking)
{
    private const int StepsBeforeWarning = 10;

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly TimeSpan step = run.WarnAfter / StepsBeforeWarning;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(start);

    public TimeSpan Working { get; private set; }

    public TimeSpan Idle { get; private set; }

    public static string Seconds(TimeSpan time) =>
        string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:0.#} s");

    /// <summary>Waits for one short step, and returns whether what is awaited has come.</summary>
    public bool Step(Func<TimeSpan, bool> comesWithin)
    {
        if (comesWithin(step))
        {
            return true;
        }
        if (isWorking())
        {
            Working += step;
        }
        else
        {
            Idle += step;
        }
        return false;
    }
}
