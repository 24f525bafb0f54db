using System.CommandLine;
using Treeorder.Cli.Commands;

namespace Treeorder.Cli;

internal static partial class Program
{
    static partial void AddInstallCommands(RootCommand root)
    {
        root.Add(CompletionCommand.Create());
        root.Add(CompleteWordCommand.Create(root));
    }
}
