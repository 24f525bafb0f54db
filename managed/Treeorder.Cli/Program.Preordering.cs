using System.CommandLine;
using Treeorder.Cli.Commands;

namespace Treeorder.Cli;

internal static partial class Program
{
    static partial void AddPreorderingCommands(RootCommand root, Command train)
    {
        train.Add(TrainPreordererCommands.Pairwise());
        train.Add(TrainPreordererCommands.Walk());
        train.Add(TrainPreordererCommands.Rules());
        Command preorder = PreorderCommand.Create();
        preorder.Add(PreorderEvaluateCommand.Create());
        preorder.Add(PreorderFoldsCommand.Create());
        root.Add(preorder);
    }
}
