using System.CommandLine;
using Treeorder.Cli.Commands;

namespace Treeorder.Cli;

internal static partial class Program
{
    static partial void AddTuningCommands(RootCommand root)
    {
        root.Add(new ConfigureCommand().Create());
        root.Add(new TuneCommand().Create());
        root.Add(new OptimizeCommand().Create());
        root.Add(new BleuCommand().Create());
    }
}
