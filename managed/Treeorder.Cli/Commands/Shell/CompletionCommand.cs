using System.CommandLine;
using Treeorder.Cli.Terminal;

namespace Treeorder.Cli.Commands.Shell;

internal static class CompletionCommand
{
    public static Command Create()
    {
        Argument<string> shell = new Argument<string>("shell") { Description = "The shell." }.AcceptOnlyFromAmong(
            "bash",
            "zsh",
            "fish",
            "powershell"
        );
        var command = new Command(
            "completion",
            "Print a script that makes a shell complete treeorder's commands and options."
        )
        {
            shell,
        };
        command.SetAction(parsed =>
        {
            using var script = new StreamReader(
                typeof(CompletionCommand).Assembly.GetManifestResourceStream(
                    $"completion.{parsed.GetRequiredValue(shell)}"
                )!
            );
            Print.Line(script.ReadToEnd().TrimEnd());
        });
        return command;
    }
}
