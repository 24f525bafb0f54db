using System.Diagnostics;

namespace Treeorder.Tests.Support;

/// <summary>A finished process.</summary>
internal sealed record Run(int ExitCode, string Output, string Error)
{
    public string[] Lines => Output.Split('\n')[..^1];

    /// <summary>The treeorder command: the native one under TREEORDER_DIST, else the one built with the tests.</summary>
    public static string Cli =>
        Environment.GetEnvironmentVariable("TREEORDER_DIST") is { } dist
        && Environment.GetEnvironmentVariable("TREEORDER_TEST_NATIVE") is not null
            ? Path.Combine(dist, "bin", "treeorder")
            : Path.Combine(AppContext.BaseDirectory, "Treeorder.Cli");

    public static Run Treeorder(params string[] arguments) => Program(Cli, arguments);

    public static Run Program(
        string program,
        IEnumerable<string> arguments,
        string input = "",
        string? directory = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = directory ?? "",
        };
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        try
        {
            process.StandardInput.Write(input);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // A program that refuses its arguments exits without reading.
        }
        process.WaitForExit();
        return new Run(process.ExitCode, output.Result, error.Result);
    }

    public Run Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts exit code 1 and a message that holds every part.</summary>
    public void Refused(params string[] parts)
    {
        Assert.True(ExitCode == 1, $"exit code {ExitCode}: {Error}");
        Assert.DoesNotContain("internal error", Error);
        Assert.All(parts, part => Assert.Contains(part, Error));
    }
}
