using System.CommandLine;
using System.CommandLine.Parsing;
using Treeorder.Cli.Reports;
using Treeorder.Files;

namespace Treeorder.Cli.Commands.Inspection;

/// <summary>--format, --json, --output and --color.</summary>
internal sealed class ReportOptions
{
    private const int FileWidth = 120;

    private readonly Option<string> format;
    private readonly Option<bool> json = Options.Flag("--json", "The same as --format json.");
    private readonly Option<string> output = Options.File(
        "--output",
        "Write here, not to standard output.",
        required: false
    );
    private readonly Option<string> colour = Options.Choice(
        "--color",
        "Colour the text; auto does so on a terminal, unless NO_COLOR is set.",
        "auto",
        "always",
        "never"
    );

    public ReportOptions(Command command, params string[] formats)
    {
        format = Options.Choice("--format", "The form of the report.", formats);
        Array.ForEach<Option>([format, json, output, colour], command.Add);
    }

    public string Format(ParseResult parsed)
    {
        string chosen = parsed.GetRequiredValue(format);
        bool stated = parsed.GetResult(format) is { Implicit: false };
        if (!parsed.GetValue(json))
        {
            return chosen;
        }
        return !stated || chosen == "json" ? "json" : throw new UsageException($"--json contradicts --format {chosen}");
    }

    public void Write(ParseResult parsed, Action<TextWriter, Screen> write)
    {
        string path = parsed.GetValue(output) ?? "-";
        PlannedOutput.Check(path, NamedInputs(parsed));
        bool terminal = path == "-" && !Console.IsOutputRedirected;
        bool coloured = parsed.GetValue(colour) switch
        {
            "always" => true,
            "auto" => terminal && TerminalTakesColour(),
            _ => false,
        };
        int width = terminal && Console.WindowWidth > 0 ? Console.WindowWidth : FileWidth;
        OutputFile.WriteText(path, writer => write(writer, new Screen(writer, coloured, width)));
    }

    // The files of the command's argument and of its other options.
    private IEnumerable<string> NamedInputs(ParseResult parsed) =>
        parsed
            .CommandResult.Children.Where(result =>
                result is not OptionResult { Option: var option } || IsInput(option)
            )
            .SelectMany(result => result.Tokens)
            .SelectMany(token => CommaList.Split(token.Value).Append(token.Value));

    private bool IsInput(Option option) => option != output && option.HelpName is "FILE" or "FILE...";

    private static bool TerminalTakesColour() =>
        string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && Environment.GetEnvironmentVariable("TERM") != "dumb";
}
