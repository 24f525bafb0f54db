using System.CommandLine;
using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Structure;
using Treeorder.Syntax;

namespace Treeorder.Cli.Commands.Structure;

internal static class StructureExtractCommand
{
    public static Command Create()
    {
        Option<string> parses = Options.Parses();
        Option<string> alignment = Options.Alignment();
        Option<string> source = Options.Source();
        Option<string> format = Options.Choice(
            "--format",
            "The path as positions from 0, as words, or as the oracle's edge matrix.",
            "permutation",
            "text",
            "matrix"
        );
        var command = new Command("extract", "Print each sentence's reordering structure, from its alignment.")
        {
            parses,
            alignment,
            source,
            format,
        };
        command.SetAction(parsed =>
        {
            string chosen = parsed.GetRequiredValue(format);
            IEnumerable<string> lines = AlignedCorpus
                .Read(parsed.GetRequiredValue(parses), parsed.GetRequiredValue(alignment), parsed.GetValue(source))
                .SelectMany(item =>
                {
                    int[] path = ReorderingPath.Extract(item.Parse.ToTree(TreeColumns.Default), item.Links);
                    return chosen == "matrix"
                        ? EdgeMatrixFile.Format(EdgeMatrix.Oracle(path))
                        : [Format(item.Parse, path, chosen)];
                });
            OutputFile.WriteLines("-", chosen == "matrix" ? lines.Prepend(EdgeMatrixFile.Header) : lines);
        });
        return command;
    }

    public static string Format(Parse parse, int[] path, string format) =>
        format == "text" ? string.Join(' ', path.Select(word => parse.Words[word].Form)) : string.Join(' ', path);
}
