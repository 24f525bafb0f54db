using System.CommandLine;
using Treeorder.Files;
using Treeorder.Structure;
using Treeorder.Syntax;

namespace Treeorder.Cli.Commands.Structure;

internal static class StructureScoreCommand
{
    public static Command Create()
    {
        Option<string> parses = Options.Parses(),
            modelFile = Options.File("--model", "A structure or swap model.");
        Option<string> format = Options.Choice(
            "--format",
            "The edge matrix; the best path as positions or as words; or the best tree, as each word's predecessor (-1 is the start).",
            "matrix",
            "permutation",
            "text",
            "tree"
        );
        Option<int> threads = Options.Threads();
        var command = new Command("score", "Print each sentence's edge scores, or its best structure.")
        {
            parses,
            modelFile,
            format,
            threads,
        };
        command.SetAction(parsed =>
        {
            var model = StructureModel.Load(parsed.GetRequiredValue(modelFile));
            string chosen = parsed.GetRequiredValue(format);
            string[] Describe(Parse parse)
            {
                EdgeMatrix edges = model.Score(parse.ToTree(model.Columns));
                return chosen switch
                {
                    "matrix" => [.. EdgeMatrixFile.Format(edges)],
                    "tree" => [string.Join(' ', Arborescence.Best(edges))],
                    _ => [StructureExtractCommand.Format(parse, OrderSearch.BestPath(edges), chosen)],
                };
            }
            IEnumerable<string> lines = Pipeline
                .Map(Conllu.Read(parsed.GetRequiredValue(parses)), parsed.GetValue(threads), Describe)
                .SelectMany(described => described);
            OutputFile.WriteLines("-", chosen == "matrix" ? lines.Prepend(EdgeMatrixFile.Header) : lines);
        });
        return command;
    }
}
