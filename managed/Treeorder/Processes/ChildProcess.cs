using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Treeorder.Processes;

/// <summary>A running program. It ends, with whatever it has started, when it is disposed or when this process ends.</summary>
internal sealed class ChildProcess : IDisposable
{
    // A program that the child has left behind may hold its standard error open for ever.
    private static readonly TimeSpan WaitForMessages = TimeSpan.FromSeconds(3);

    // Ctrl-C reaches the child and this process together, and the child's exit may be noticed before this process's own signal.
    private static readonly TimeSpan WaitForOwnSignal = TimeSpan.FromSeconds(1);

    private readonly ChildCommand command;
    private readonly Process process;
    private readonly Stream input;
    private readonly StderrTail messages = new();
    private readonly Task listening;

    public ChildProcess(ChildCommand command)
    {
        this.command = command;
        process = command.IsLeftToFinish ? Launch(command) : RunningChildren.Add(() => Launch(command));
        input = process.StandardInput.BaseStream;
        Output = process.StandardOutput.BaseStream;
        Activity = new ProcessActivity(process.Id);
        listening = DedicatedThread.Run(Listen);
    }

    /// <summary>The child's standard output, which must be read or the child will block.</summary>
    public Stream Output { get; }

    public ProcessActivity Activity { get; }

    /// <summary>The last lines that the child has written to standard error.</summary>
    public IReadOnlyList<string> Messages => messages.Lines;

    /// <summary>
    /// Writes to the child's input, and waits while the pipe is full. If the child no longer reads, its
    /// output and exit status report that.
    /// </summary>
    public void WriteLine(string line)
    {
        try
        {
            input.Write(Encoding.UTF8.GetBytes(line + "\n"));
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // The child has ended.
        }
    }

    public void EndInput() => input.Dispose();

    /// <summary>Throws if a signal is ending this process, so that the child's death is not taken for its failure.</summary>
    public ChildExit WaitForExit() => WaitForExit(Timeout.InfiniteTimeSpan)!;

    /// <summary>Returns null if the child is still running after the timeout.</summary>
    public ChildExit? WaitForExit(TimeSpan timeout)
    {
        if (!process.WaitForExit(timeout))
        {
            return null;
        }
        if (Task.WaitAny([listening], WaitForMessages) == 0)
        {
            listening.GetAwaiter().GetResult();
        }
        var exit = new ChildExit(command.Name, process.ExitCode, Messages);
        if (!command.IsLeftToFinish)
        {
            Interruption.ThrowIfSignalled(exit.WasInterrupted ? WaitForOwnSignal : TimeSpan.Zero);
        }
        return exit;
    }

    public void Kill() => RunningChildren.Kill(process);

    /// <summary>Kills the child. Other threads may still be using its input and output, so each is closed by whoever uses it.</summary>
    public void Dispose() => Kill();

    private static Process Launch(ChildCommand command)
    {
        // .NET would try a relative path beside this program first.
        string path = ChildCommand.ResolveProgram(command.Program);
        var start = new ProcessStartInfo(path, command.Arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
            WorkingDirectory = command.Folder ?? "",
        };
        foreach (string variable in command.UnsetVariables)
        {
            start.Environment.Remove(variable);
        }
        try
        {
            return Process.Start(start)!;
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            string cause = error switch
            {
                _ when Directory.Exists(path) => "it is a folder",
                Win32Exception system => Marshal.GetPInvokeErrorMessage(system.NativeErrorCode),
                _ => "the name is empty",
            };
            throw new InputException($"cannot run '{command.Program}': {cause}");
        }
    }

    private void Listen()
    {
        try
        {
            using StreamReader errors = process.StandardError;
            while (errors.ReadLine() is { } line)
            {
                messages.Add(line);
                command.OnMessage?.Invoke(line);
            }
            process.WaitForExit();
        }
        finally
        {
            // After a fault here the child would block on the full pipe. After its exit it must be unregistered,
            // as its id may be reused.
            Kill();
        }
    }
}
