using System.CommandLine;
using Treeorder.Cli.Commands;

namespace Treeorder.Cli;

internal static partial class Program
{
    static partial void AddInspectionCommands(RootCommand root)
    {
        root.Add(new InspectCommand().Create());
        root.Add(new WeightsCommand().Create());
        root.Add(new StatsCommand().Create());
        root.Add(new CheckCommand().Create());
    }
}
