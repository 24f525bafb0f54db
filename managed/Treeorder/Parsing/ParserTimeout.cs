using Treeorder.Processes;

namespace Treeorder.Parsing;

/// <summary>Waits for a parser's answers, and tells the user when it goes silent.</summary>
/// <param name="run">The parser and its limits.</param>
/// <param name="isWorking">Whether the parser has worked since this was last asked.</param>
internal sealed class ParserTimeout(ParserRun run, Func<bool> isWorking)
{
    // Each message needs a wait this many times as long as the last, so that a slow parser does not fill the log.
    private const int Growth = 6;

    private TimeSpan nextWarning = run.WarnAfter;
    private TimeSpan nextNote = run.LongWork;

    private static string CausesOfSilence =>
        ProcessActivity.IsKnown
            ? "It is idle: it may not flush its output after each sentence, or may be stuck or waiting for a server"
            : "It may be loading or stuck, or may not flush its output after each sentence";

    /// <summary>Returns when the answer has come or failed. Throws if the run's timeout passes first.</summary>
    public void Await(Task answer, SourceLine line)
    {
        var wait = new ParserWait(run, isWorking);
        while (!answer.IsCompleted && !wait.Step(time => Task.WaitAny([answer], time) == 0))
        {
            // Work does not extend the timeout, since a parser in an endless loop works too.
            if (wait.Elapsed >= run.Timeout)
            {
                throw line.Error($"{Describe(run.Timeout.Value)}, and was stopped");
            }
            string silence = $"{line.File}:{line.Number}: {Describe(wait.Idle + wait.Working)}";
            if (wait.Idle >= nextWarning)
            {
                Notices.Warn($"{silence}; still waiting. {CausesOfSilence}");
                nextWarning *= Growth;
            }
            else if (wait.Working >= nextNote)
            {
                Notices.Note($"{silence}, but is still computing");
                nextNote *= Growth;
            }
        }
    }

    private string Describe(TimeSpan silence) =>
        $"{run.Parser} has not answered this line for {ParserWait.Seconds(silence)}";
}
