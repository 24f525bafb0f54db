using System.CommandLine;
using Treeorder.Cli.Terminal;
using Treeorder.Structure;

namespace Treeorder.Cli.Commands.Training;

internal static class TrainStructureCommand
{
    public static Command Create()
    {
        Option<string> loss = Options.Choice("--loss", "How edges are trained.", "softmax", "margin");
        Option<int> epochs = Epochs();
        var command = new Command("structure", "Learn which source word is translated after which.") { loss, epochs };
        var options = new TrainingOptions(command);
        command.SetAction(parsed =>
        {
            var (corpus, columns) = options.Load(parsed);
            StructureModel
                .Train(
                    corpus,
                    columns,
                    parsed.GetValue(options.Seed),
                    parsed.GetValue(options.Threads),
                    Enum.Parse<EdgeLoss>(parsed.GetRequiredValue(loss), ignoreCase: true),
                    parsed.GetValue(epochs),
                    Log.Progress
                )
                .Save(parsed.GetRequiredValue(options.Output));
        });
        return command;
    }

    public static Option<int> Epochs() =>
        Options.Number("--epochs", "Passes over the corpus; 0 chooses by its size.", 0, 0, 10_000);
}
