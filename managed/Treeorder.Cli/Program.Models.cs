using System.CommandLine;
using Treeorder.Cli.Commands;

namespace Treeorder.Cli;

internal static partial class Program
{
    static partial void AddModelCommands(RootCommand root, Command train)
    {
        train.Add(TrainStructureCommand.Create());
        train.Add(TrainSwapCommand.Create());
        root.Add(new ExperimentCommand().Create());
        root.Add(new Command("structure", "Extract, score and evaluate reordering structures.")
        {
            StructureExtractCommand.Create(),
            StructureScoreCommand.Create(),
            StructureEvaluateCommand.Create(),
        });
    }
}
