using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Treeorder.Decoding;

/// <summary>Runs another program, without a shell.</summary>
internal static class ChildProcess
{
    /// <summary>Returns its exit status. It does not outlive a signal or a failed write.</summary>
    public static int Run(string program, IEnumerable<string> arguments, Stream output, Stream errors)
    {
        using Process process = Start(program, arguments);
        using var guard = new SignalGuard(() => process.Kill(entireProcessTree: true));
        return Finish(process, output, errors);
    }

    /// <summary>For a short command, which is left to finish even after a signal.</summary>
    public static (int Status, string Output, string Errors) Ask(string program, params IEnumerable<string> arguments)
    {
        using Process process = Start(program, arguments);
        using MemoryStream output = new(),
            errors = new();
        return (
            Finish(process, output, errors),
            Encoding.UTF8.GetString(output.ToArray()).Trim(),
            Encoding.UTF8.GetString(errors.ToArray()).Trim()
        );
    }

    private static int Finish(Process process, Stream output, Stream errors)
    {
        process.StandardInput.Close();
        // The thread pool may be busy with other tunings, and a full pipe would stall the child.
        Task drained = Task.Factory.StartNew(
            () => Drain(process, process.StandardError, errors),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        Drain(process, process.StandardOutput, output);
        drained.GetAwaiter().GetResult();
        process.WaitForExit();
        return process.ExitCode;
    }

    private static void Drain(Process process, StreamReader pipe, Stream target)
    {
        try
        {
            pipe.BaseStream.CopyTo(target);
        }
        catch (IOException)
        {
            process.Kill(entireProcessTree: true);
            throw;
        }
    }

    private static Process Start(string program, IEnumerable<string> arguments)
    {
        // .NET would try a relative path beside this program first.
        string path = Path.GetFileName(program) == program ? program : Path.GetFullPath(program);
        try
        {
            return Process.Start(
                new ProcessStartInfo(path, arguments)
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            string cause =
                Directory.Exists(path) ? "it is a folder"
                : error is Win32Exception system ? Marshal.GetPInvokeErrorMessage(system.NativeErrorCode)
                : "the name is empty";
            throw new InputException($"cannot run '{program}': {cause}");
        }
    }
}
