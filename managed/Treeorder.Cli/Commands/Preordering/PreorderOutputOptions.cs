using System.CommandLine;
using Treeorder.Preordering;

namespace Treeorder.Cli.Commands.Preordering;

/// <summary>Where reordered sentences go, and in which forms.</summary>
internal sealed class PreorderOutputOptions
{
    private readonly Option<string> format;
    private readonly Option<string> output = Options.File(
        "--output",
        "The result; standard output by default.",
        required: false
    );
    private readonly Option<string> alignment = Options.File(
        "--output-alignment",
        "Also write the links of the reordered sentences.",
        required: false
    );
    private readonly Option<string> parses = Options.File(
        "--output-parses",
        "Also write the reordered trees.",
        required: false
    );
    private readonly Option<string> permutations = Options.File(
        "--output-permutations",
        "Also write the permutations.",
        required: false
    );

    public PreorderOutputOptions(Command command, params string[] formats)
    {
        format = Options.Choice("--format", "The form of the result.", formats);
        Array.ForEach([format, output, alignment, parses, permutations], command.Add);
    }

    public bool WritesAlignment(ParseResult parsed) => parsed.GetValue(alignment) is not null;

    public (OrderFormat Format, string Path)[] Value(ParseResult parsed)
    {
        (OrderFormat Format, string? Path)[] asked =
        [
            (
                Enum.Parse<OrderFormat>(parsed.GetRequiredValue(format), ignoreCase: true),
                parsed.GetValue(output) ?? "-"
            ),
            (OrderFormat.Alignment, parsed.GetValue(alignment)),
            (OrderFormat.Conllu, parsed.GetValue(parses)),
            (OrderFormat.Permutation, parsed.GetValue(permutations)),
        ];
        (OrderFormat Format, string Path)[] outputs =
        [
            .. asked.Where(item => item.Path is not null).Select(item => (item.Format, item.Path!)),
        ];
        if (outputs is [(OrderFormat.Plf, _), _, ..])
        {
            throw new UsageException("A lattice has no single order for the other outputs");
        }
        int files = outputs
            .DistinctBy(item => item.Path is "-" or "" ? item.Path : Path.GetFullPath(item.Path))
            .Count();
        return files == outputs.Length ? outputs : throw new UsageException("Each output needs a file of its own");
    }
}
