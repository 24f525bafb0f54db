using System.Collections.Concurrent;
using Treeorder.Files;
using Treeorder.Processes;
using Treeorder.Syntax;
using Treeorder.Syntax.Formats;
using Treeorder.Syntax.Matching;

namespace Treeorder.Parsing;

/// <summary>
/// One running parser. Its output is always read, on a thread of its own, so that it works whether the parser answers
/// each line at once or only at the end of its input.
/// </summary>
internal sealed class ParserProcess : IDisposable
{
    // How long a parser that has closed its output gets to exit, before a failure is reported without its status.
    private static readonly TimeSpan ExitTimeout = TimeSpan.FromSeconds(1);

    private readonly Parser parser;
    private readonly ChildProcess process;
    private readonly RetokenizationCount retokenized;
    private readonly BlockingCollection<Request> unanswered = [];
    private readonly Task answering;
    private ConlluReader? reader;

    public ParserProcess(Parser parser, bool isRaw, RetokenizationCount retokenized)
    {
        this.parser = parser;
        this.retokenized = retokenized;
        process = parser.Start(isRaw);
        answering = DedicatedThread.Run(AnswerAll);
    }

    /// <summary>The answer to the line that is sent next.</summary>
    public Task<ParsedLine> Expect(SourceLine line)
    {
        var request = new Request(line, new TaskCompletionSource<ParsedLine>());
        unanswered.Add(request);
        return request.Answer.Task;
    }

    /// <summary>Sends a line, and waits only while the parser's pipe is full.</summary>
    public void Send(string text) => process.WriteLine(text);

    public void EndInput()
    {
        unanswered.CompleteAdding();
        process.EndInput();
    }

    public bool IsWorking() => process.Activity.IsWorking();

    /// <summary>Called after the last answer. Throws if the parser has written more, or ends in failure.</summary>
    public void Finish(ParserRun run)
    {
        var wait = new ParserWait(run, IsWorking);
        if (AwaitExit(run, wait) is not { } exit)
        {
            string waited = ParserWait.Seconds(wait.Idle + wait.Working);
            Notices.Warn($"{parser} has answered every line, but has not ended {waited} later; it is stopped");
            process.Kill();
            return;
        }
        // A program that the parser has left behind may hold its output open.
        if (Task.WaitAny([answering], run.WarnAfter) == 0)
        {
            answering.GetAwaiter().GetResult();
        }
        exit.ThrowIfFailed();
    }

    public void Dispose()
    {
        process.Dispose();
        unanswered.CompleteAdding();
    }

    private ChildExit? AwaitExit(ParserRun run, ParserWait wait)
    {
        ChildExit? exit = null;
        while (exit is null && wait.Idle < run.WarnAfter && wait.Working < run.LongWork)
        {
            wait.Step(time =>
            {
                exit = process.WaitForExit(time);
                return exit is not null;
            });
        }
        return exit;
    }

    private void AnswerAll()
    {
        using Stream output = process.Output;
        var trees = new TreeQueue(ReadTree);
        Exception? failure = null;
        foreach (Request request in unanswered.GetConsumingEnumerable())
        {
            try
            {
                request.Answer.SetResult(failure is null ? Answer(request.Line, trees) : throw failure);
            }
            catch (Exception error)
            {
                failure = error;
                request.Answer.SetException(error);
                // Nobody reads the parser's output any more, so it would block, and so would the thread that sends it lines.
                process.Kill();
            }
        }
        if (failure is null && trees.Surplus() is { } surplus)
        {
            process.Kill();
            string words = Quote.Short(string.Join(' ', surplus.Forms));
            throw new InputException($"{parser} wrote a tree that belongs to no line: '{words}'");
        }
    }

    private ParsedLine Answer(SourceLine line, TreeQueue trees)
    {
        TreeMatch? match;
        try
        {
            match = trees.Take(line.Tokens);
        }
        catch (InputException error)
        {
            // A parser that dies may leave half a row.
            string ending = process.WaitForExit(ExitTimeout) is { Succeeded: false } end ? $"; {end.Describe()}" : "";
            throw line.Error($"{parser} wrote no CoNLL-U for this line: {error.Message}{ending}");
        }
        if (match is not null)
        {
            retokenized.Add(match);
            return new ParsedLine(line, match.Parse);
        }
        ChildExit? exit = process.WaitForExit(ExitTimeout);
        if (exit is { Succeeded: false })
        {
            throw line.Error($"no tree for this line: {exit.Describe()}");
        }
        if (trees.Next is null)
        {
            throw line.Error($"{parser} ended without a tree for this line{StderrTail.Append(process.Messages)}");
        }
        string next = Quote.Short(string.Join(' ', trees.Next.Forms));
        throw line.Error(
            $"{parser} dropped or changed this line, or joined it to another: its next tree is '{next}', "
                + $"and {trees.Difference(line.Tokens)}; it must take each line as a sentence of its own"
        );
    }

    private Parse? ReadTree()
    {
        reader ??= new ConlluReader(LineReader.OfPipe(process.Output, "the parser's output"));
        return reader.Next();
    }

    private sealed record Request(SourceLine Line, TaskCompletionSource<ParsedLine> Answer);
}
