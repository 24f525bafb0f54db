using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using Treeorder.Decoding;
using Treeorder.Files;
using Treeorder.Syntax;

namespace Treeorder.Parsing;

/// <summary>
/// One running parser. Its output is always read, on a thread of its own, so that it works whether the parser answers
/// each line at once or only at the end of its input.
/// </summary>
internal sealed class ParserProcess : IDisposable
{
    // Enough for the cause of a failure, which comes last in Python and a few lines earlier in Java.
    private const int KeptMessages = 5;
    private const int LongestMessage = 300;

    // How long a parser that has closed its output gets to exit, before a failure is reported without its status.
    private static readonly TimeSpan ExitPatience = TimeSpan.FromSeconds(1);

    private readonly Parser parser;
    private readonly Process process;
    private readonly FitCount fitCount;
    private readonly BlockingCollection<Request> unanswered = [];
    private readonly ConcurrentQueue<string> lastMessages = [];
    private readonly Task listening;
    private readonly Task answering;
    private ConlluReader? reader;

    public ParserProcess(Parser parser, bool isRaw, FitCount fitCount)
    {
        this.parser = parser;
        this.fitCount = fitCount;
        process = parser.Start(isRaw);
        listening = ChildProcess.Beside(KeepLastMessages);
        answering = ChildProcess.Beside(AnswerAll);
    }

    /// <summary>Waits only while the parser's pipe is full.</summary>
    public Task<ParsedLine> Send(SourceLine line, string text)
    {
        var request = new Request(line, new(TaskCreationOptions.RunContinuationsAsynchronously));
        unanswered.Add(request);
        IgnoringClosedPipe(input =>
        {
            input.Write(Encoding.UTF8.GetBytes(text + "\n"));
            input.Flush();
        });
        return request.Answer.Task;
    }

    public void EndInput()
    {
        unanswered.CompleteAdding();
        IgnoringClosedPipe(input => input.Close());
    }

    /// <summary>After the last answer: throws if the parser has written more, or ends in failure.</summary>
    public void Finish()
    {
        answering.GetAwaiter().GetResult();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InputException($"{parser} failed{Epitaph()}");
        }
    }

    public void Kill() => process.Kill(entireProcessTree: true);

    /// <summary>The threads end as the pipes close. They may still use the process, which is left to the collector.</summary>
    public void Dispose()
    {
        Kill();
        unanswered.CompleteAdding();
    }

    private void IgnoringClosedPipe(Action<Stream> write)
    {
        try
        {
            write(process.StandardInput.BaseStream);
        }
        catch (IOException)
        {
            // The thread that reads the parser's output reports its end, with the line that got no tree.
        }
    }

    private void KeepLastMessages()
    {
        while (process.StandardError.ReadLine() is { } message)
        {
            if (!string.IsNullOrWhiteSpace(message))
            {
                lastMessages.Enqueue(Quote.Short(message.Trim(), LongestMessage));
            }
            if (lastMessages.Count > KeptMessages)
            {
                lastMessages.TryDequeue(out _);
            }
        }
    }

    private void AnswerAll()
    {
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
                // Nobody reads its output any more, so it would stall, and with it whoever sends it lines.
                Kill();
            }
        }
        if (failure is null && trees.Surplus() is { } surplus)
        {
            string words = Quote.Short(string.Join(' ', surplus.Forms));
            throw new InputException($"{parser} wrote a tree that belongs to no line: '{words}'");
        }
    }

    private ParsedLine Answer(SourceLine line, TreeQueue trees)
    {
        Fit? fit;
        try
        {
            fit = trees.Take(line.Tokens);
        }
        catch (InputException error)
        {
            // A parser that dies may leave half a row.
            string ending = HasFailed() ? $"; it ended{Epitaph()}" : "";
            throw line.Error($"{parser} wrote no CoNLL-U for this line: {error.Message}{ending}");
        }
        if (fit is not null)
        {
            fitCount.Add(fit);
            return new ParsedLine(line, fit.Parse);
        }
        if (trees.Next is null || HasFailed())
        {
            throw line.Error($"{parser} ended without a tree for this line{Epitaph()}");
        }
        string next = Quote.Short(string.Join(' ', trees.Next.Forms));
        throw line.Error(
            $"{parser} dropped or changed this line, or joined it to another: its next tree is '{next}', "
                + $"and {trees.Difference(line.Tokens)}; it must take each line as a sentence of its own"
        );
    }

    private Parse? ReadTree()
    {
        reader ??= new ConlluReader(LineReader.OfPipe(process.StandardOutput.BaseStream, "the parser's output"));
        return reader.Next();
    }

    private bool HasFailed() => process.WaitForExit(ExitPatience) && process.ExitCode != 0;

    /// <summary>Its exit status and last words.</summary>
    private string Epitaph()
    {
        string status = process.WaitForExit(ExitPatience) ? $" (exit status {process.ExitCode})" : "";
        listening.Wait(ExitPatience);
        return lastMessages.IsEmpty ? status : $"{status}: {string.Join(" / ", lastMessages)}";
    }

    private sealed record Request(SourceLine Line, TaskCompletionSource<ParsedLine> Answer);
}
