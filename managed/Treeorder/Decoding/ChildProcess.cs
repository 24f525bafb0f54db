using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Treeorder.Decoding;

/// <summary>Runs another program, without a shell.</summary>
internal static class ChildProcess
{
    /// <summary>Returns its exit status. It does not outlive a signal or a failed write.</summary>
    /// <param name="program">A path, or a name on PATH.</param>
    /// <param name="arguments">Each is passed as it is.</param>
    /// <param name="output">Gets its standard output.</param>
    /// <param name="errors">Gets its standard error.</param>
    /// <param name="meter">Counts the lines of its standard output.</param>
    public static int Run(
        string program,
        IEnumerable<string> arguments,
        Stream output,
        Stream errors,
        Meter? meter = null
    )
    {
        using Process process = Start(program, arguments);
        using var guard = new SignalGuard(() => process.Kill(entireProcessTree: true));
        return Finish(process, output, errors, meter);
    }

    /// <summary>For a short command, which is left to finish even after a signal.</summary>
    public static (int Status, string Output, string Errors) Ask(string program, params IEnumerable<string> arguments)
    {
        using Process process = Start(program, arguments);
        using var output = new MemoryStream();
        using var errors = new MemoryStream();
        int status = Finish(process, output, errors, meter: null);
        return (status, TextOf(output), TextOf(errors));
    }

    /// <summary>Starts a program with pipes for all three streams, in the given folder or else in ours.</summary>
    public static Process Start(string program, IEnumerable<string> arguments, string directory = "")
    {
        // .NET would try a relative path beside this program first.
        string path = Anchored(program);
        var start = new ProcessStartInfo(path, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = directory,
        };
        try
        {
            return Process.Start(start)!;
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            throw new InputException($"cannot run '{program}': {Cause(path, error)}");
        }
    }

    /// <summary>A program as any folder can find it: a path is made absolute, and a bare name is left for PATH.</summary>
    public static string Anchored(string program) =>
        Path.GetFileName(program) == program ? program : Path.GetFullPath(program);

    /// <summary>On a thread of its own: the pool may be busy with other tunings, and a full pipe would stall the child.</summary>
    public static Task Beside(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static string Cause(string path, Exception error) =>
        error switch
        {
            _ when Directory.Exists(path) => "it is a folder",
            Win32Exception system => Marshal.GetPInvokeErrorMessage(system.NativeErrorCode),
            _ => "the name is empty",
        };

    private static string TextOf(MemoryStream bytes) => Encoding.UTF8.GetString(bytes.ToArray()).Trim();

    private static int Finish(Process process, Stream output, Stream errors, Meter? meter)
    {
        process.StandardInput.Close();
        Task drained = Beside(() => Drain(process, process.StandardError, errors, meter: null));
        Drain(process, process.StandardOutput, output, meter);
        drained.GetAwaiter().GetResult();
        process.WaitForExit();
        return process.ExitCode;
    }

    private static void Drain(Process process, StreamReader pipe, Stream target, Meter? meter)
    {
        byte[] buffer = new byte[1 << 16];
        try
        {
            while (pipe.BaseStream.Read(buffer) is > 0 and int count)
            {
                target.Write(buffer, 0, count);
                meter?.Advance(buffer.AsSpan(0, count).Count((byte)'\n'));
            }
        }
        catch (IOException)
        {
            process.Kill(entireProcessTree: true);
            throw;
        }
    }
}
