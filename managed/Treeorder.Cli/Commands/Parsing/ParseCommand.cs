using System.CommandLine;
using Treeorder.Cli.Commands.Tuning;
using Treeorder.Files;
using Treeorder.Parsing;
using Treeorder.Tagging;

namespace Treeorder.Cli.Commands.Parsing;

internal sealed class ParseCommand
{
    private readonly Command command = new("parse", "Give each line of a tokenised text a tree over its tokens.");
    private readonly Option<string> source = Options.File("--source", "The text, tokenised as the decoder reads it.");
    private readonly Option<string> raw = Options.File(
        "--raw",
        "The same lines before tokenisation, for the parser to read instead.",
        required: false
    );
    private readonly Option<string> parses = Options.File(
        "--parses",
        "In place of a parser: CoNLL-U files, separated by commas, whose trees are retokenised to match the text.",
        required: false
    );
    private readonly Option<string> tagger = Options.File(
        "--tagger",
        "In place of a parser: a model of 'train tagger', which makes the trees.",
        required: false
    );
    private readonly Option<string> format = Options.Choice(
        "--format",
        "CoNLL-U, or a decoder's input with each tree after a tab or in factors.",
        "conllu",
        "tabbed",
        "factors"
    );
    private readonly Option<string> output = Options.File(
        "--output",
        "The result; standard output by default.",
        required: false
    );
    private readonly Option<int> processes = Options.Number(
        "--processes",
        "Copies of the parser to run on a large text.",
        ParserOptions.DefaultProcesses,
        1,
        Options.MaxThreads
    );
    private readonly ParserOptions parser;
    private readonly ColumnOptions columns;

    public ParseCommand()
    {
        command.Add(source);
        parser = new ParserOptions(command);
        processes.Aliases.Add("--threads");
        Array.ForEach<Option>([raw, parses, tagger, format, output, processes], command.Add);
        columns = new ColumnOptions(command);
        command.SetAction(Run);
    }

    public Command Create() => command;

    private void Run(ParseResult parsed)
    {
        string text = parsed.GetRequiredValue(source);
        TuningOptions.RefuseRepeatedStandardInput([
            text,
            parsed.GetValue(raw),
            parsed.GetValue(tagger),
            .. ParseFiles(parsed),
        ]);
        TreeFormat chosen = Enum.Parse<TreeFormat>(parsed.GetRequiredValue(format), ignoreCase: true);
        string result = parsed.GetValue(output) ?? "-";
        // The other formats keep the text, and so may replace it. New trees may replace old ones too.
        PlannedOutput.Check(
            result,
            chosen == TreeFormat.Conllu ? text : null,
            parsed.GetValue(raw),
            parsed.GetValue(tagger)
        );
        ParsedText.Write(Trees(parsed), text, result, chosen, columns.Value(parsed));
    }

    private string[] ParseFiles(ParseResult parsed) =>
        parsed.GetValue(parses) switch
        {
            null => [],
            var path when File.Exists(path) => [path],
            var list => CommaList.Split(list),
        };

    private ITreeSource Trees(ParseResult parsed) =>
        (parser.Value(parsed), ParseFiles(parsed), parsed.GetValue(tagger)) switch
        {
            ({ } chosen, [], null) => new ParserRun(chosen)
            {
                Processes = parsed.GetValue(processes),
                Raw = parsed.GetValue(raw),
            },
            (null, _, _) when parsed.GetValue(raw) is not null => throw new UsageException("--raw needs --parser"),
            (null, [_, ..] files, null) => new StoredTrees(files),
            (null, [], { } model) => new TaggerTrees(Tagger.Load(model)),
            _ => throw new UsageException("Give one of --parser, --parses and --tagger"),
        };
}
