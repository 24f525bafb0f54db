using System.CommandLine;
using Treeorder.Corpus;
using Treeorder.Preordering;

namespace Treeorder.Cli.Commands.Preordering;

internal static class PreorderCommand
{
    public static Command Create()
    {
        var model = Options.File("--model", "A swap, pairwise, walk or rules model.", required: false);
        var positions = Options.Flag(
            "--positions",
            "Give each lattice edge its word's source position, for the decoder's -original-positions."
        );
        var oracle = Options.Flag("--oracle", "Take the lattice path that crosses the fewest links of --alignment.");
        var command = new Command("preorder", "Put source sentences into the target language's word order.") { model };
        var inputs = new PreorderOptions(command);
        var outputs = new PreorderOutputOptions(command, "text", "permutation", "conllu", "plf");
        command.Add(positions);
        command.Add(oracle);
        command.SetAction(parsed =>
        {
            var job = new PreorderJob(outputs.Value(parsed))
            {
                Search = inputs.Search(parsed),
                Threads = parsed.GetValue(inputs.Threads),
                Positions = parsed.GetValue(positions),
                Oracle = parsed.GetValue(oracle),
            };
            string path = PreorderOptions.Require(parsed, model);
            SourceFiles files = inputs.Files(parsed, needsLinks: job.Oracle || outputs.WritesAlignment(parsed), path);
            RefuseConflicts(job, inputs.AsksForSeveralOrders(parsed));
            IPreorderer preorderer = inputs.Load(parsed, path);
            job.Run(preorderer, files.Read(preorderer.Columns));
        });
        return command;
    }

    private static void RefuseConflicts(PreorderJob job, bool asksForSeveralOrders)
    {
        bool lattice = job.Outputs[0].Format == OrderFormat.Plf;
        if (lattice && job.Oracle)
        {
            throw new UsageException("--oracle gives one order, not a lattice");
        }
        if (!lattice && job.Positions)
        {
            throw new UsageException("--positions needs --format plf");
        }
        if (!lattice && !job.Oracle && asksForSeveralOrders)
        {
            throw new UsageException("--k-best needs --format plf");
        }
    }
}
