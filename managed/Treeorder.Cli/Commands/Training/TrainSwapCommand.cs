using System.CommandLine;
using Treeorder.Cli.Terminal;
using Treeorder.Structure;

namespace Treeorder.Cli.Commands.Training;

internal static class TrainSwapCommand
{
    public static Command Create()
    {
        Option<int> epochs = TrainStructureCommand.Epochs();
        var command = new Command(
            "swap",
            "Learn which source words swap. The model serves as a feature and as a preorderer."
        )
        {
            epochs,
        };
        var options = new TrainingOptions(command);
        command.SetAction(parsed =>
        {
            var (corpus, columns) = options.Load(parsed);
            SwapModel
                .Train(
                    corpus,
                    columns,
                    parsed.GetValue(options.Seed),
                    parsed.GetValue(options.Threads),
                    parsed.GetValue(epochs),
                    Log.Progress
                )
                .Save(parsed.GetRequiredValue(options.Output));
        });
        return command;
    }
}
