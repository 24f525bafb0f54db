using System.Collections.Concurrent;
using Treeorder.Processes;
using Treeorder.Syntax;
using Treeorder.Syntax.Matching;

namespace Treeorder.Parsing;

/// <summary>Distributes a text's lines among the processes of a parser, and gives the answers back in order.</summary>
internal sealed class ParserPool(ParserRun run) : IDisposable
{
    // This many lines in a row go to one process, which makes a batch for a neural parser.
    private const int BatchLines = 64;

    // Loading a model takes about as long as parsing this many lines, so another process is started only after that many.
    private const int LinesPerProcess = 1000;

    // This bounds the trees in memory while their consumer is slower than the parser.
    private const int MaxLinesAhead = 4096;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    private readonly List<ParserProcess> processes = [];
    private readonly BlockingCollection<(SourceLine Line, Task<ParsedLine> Answer)> answers = [];
    private readonly RetokenizationCount retokenized = new();
    private volatile Task? awaited;
    private volatile bool isDisposed;

    public static IEnumerable<ParsedLine> Parse(ParserRun run, IEnumerable<SourceLine> lines)
    {
        using var pool = new ParserPool(run);
        var timeout = new ParserTimeout(run, pool.IsWorking);
        // The model loads while the first line is awaited.
        pool.AddProcess();
        Task feeding = DedicatedThread.Run(() => pool.Feed(lines));
        foreach ((SourceLine line, Task<ParsedLine> answer) in pool.answers.GetConsumingEnumerable())
        {
            pool.awaited = answer;
            timeout.Await(answer, line);
            yield return answer.GetAwaiter().GetResult();
        }
        feeding.GetAwaiter().GetResult();
        pool.processes.ForEach(process => process.Finish(run));
        Notices.Tell(pool.retokenized.Take(run.Parser.ToString()));
    }

    public void Dispose()
    {
        lock (processes)
        {
            isDisposed = true;
            processes.ForEach(process => process.Dispose());
        }
    }

    // Any process counts, since one may lack lines for its batch while the sending waits for another to load.
    private bool IsWorking()
    {
        lock (processes)
        {
            return processes.Exists(process => process.IsWorking());
        }
    }

    private void AddProcess()
    {
        lock (processes)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            processes.Add(new ParserProcess(run.Parser, isRaw: run.ReadsRaw || run.Raw is not null, retokenized));
        }
    }

    private void Feed(IEnumerable<SourceLine> lines)
    {
        try
        {
            long sent = 0;
            foreach (SourceLine line in lines.TakeWhile(_ => !isDisposed))
            {
                WaitForRoom();
                string text = line.ForParser();
                if (line.Tokens.Length == 0 || text.Length == 0)
                {
                    var parsed = new ParsedLine(line, line.Tokens.Length == 0 ? null : line.FlatTree());
                    answers.Add((line, Task.FromResult(parsed)));
                    continue;
                }
                if (processes.Count < run.Processes && sent == (long)processes.Count * LinesPerProcess)
                {
                    AddProcess();
                }
                ParserProcess process = processes[(int)(sent / BatchLines % processes.Count)];
                // The answer is awaited from now, since a parser that does not read would block the sending.
                answers.Add((line, process.Expect(line)));
                process.Send(text);
                sent++;
            }
        }
        finally
        {
            processes.ForEach(process => process.EndInput());
            answers.CompleteAdding();
        }
    }

    // While an answer is awaited the lines must flow on, since a parser may read them all before it writes.
    private void WaitForRoom()
    {
        while (answers.Count > MaxLinesAhead && awaited is { IsCompleted: true } && !isDisposed)
        {
            Thread.Sleep(Pause);
        }
    }
}
