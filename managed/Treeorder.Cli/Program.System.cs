using System.CommandLine;
using Treeorder.Cli.Commands;

namespace Treeorder.Cli;

internal static partial class Program
{
    static partial void AddSystemCommands(Command train) => train.Add(TrainSystemCommand.Create());
}
