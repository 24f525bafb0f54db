using System.CommandLine;
using Treeorder.Cli.Commands.Tuning;
using Treeorder.Corpus;
using Treeorder.Preordering;
using Treeorder.Preordering.Rules;

namespace Treeorder.Cli.Commands.Preordering;

/// <summary>The input files and search settings that the preordering commands share.</summary>
internal sealed class PreorderOptions
{
    private readonly Option<string> parses = Options.Parses(required: false),
        alignment = Options.Alignment(required: false),
        brackets = Brackets();
    private readonly Option<string> source = Options.File(
        "--source",
        "The source text. The trees are fitted to its tokens, which the links count and which are written.",
        required: false
    );
    private readonly Option<int> kBest = Options.Number(
        "--k-best",
        "Orders in a lattice; not for rules.",
        SearchSettings.Default.KBest,
        1,
        SearchSettings.MostOrders
    );
    private readonly Option<int> nodes = Options.Number(
        "--lattice-nodes",
        "Leave out less probable paths beyond this size.",
        SearchSettings.Default.LatticeNodes,
        1,
        SearchSettings.MostLatticeNodes
    );
    private readonly Option<float> edgeWeight = Options.Number(
        "--edge-weight",
        "For swap: higher keeps phrases together, and crosses more links.",
        SearchSettings.Default.EdgeWeight,
        0,
        1000
    );
    private readonly Option<int> beam = Options.Number(
        "--beam",
        "For walk: walks to keep; 1 is greedy.",
        SearchSettings.Default.Beam,
        1,
        SearchSettings.MostOrders
    );
    private readonly Option<int> nodeLimit = Options.Number(
        "--node-limit",
        "For pairwise: partial orders to try for one constituent.",
        SearchSettings.Default.NodeLimit,
        1,
        int.MaxValue
    );

    public PreorderOptions(Command command, bool lattices = true)
    {
        Option[] latticeOptions = lattices ? [kBest] : [];
        foreach (
            Option option in (Option[])
                [parses, source, alignment, brackets, .. latticeOptions, nodes, edgeWeight, beam, nodeLimit, Threads]
        )
        {
            command.Add(option);
        }
    }

    public Option<int> Threads { get; } = Options.Threads();

    public static Option<string> Brackets() =>
        Options.File("--brackets", "For rules: Penn Treebank brackets of the same sentences.", required: false);

    public static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>A required option of a command would be required of its subcommands too, so they are checked here.</summary>
    public static string Require(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) ?? throw new UsageException($"Option '{option.Name}' is required");

    public SourceFiles Files(ParseResult parsed, bool needsLinks, params string?[] otherInputs)
    {
        var files = new SourceFiles(
            Require(parsed, parses),
            parsed.GetValue(source),
            needsLinks ? Require(parsed, alignment) : parsed.GetValue(alignment),
            parsed.GetValue(brackets)
        );
        TuningOptions.RefuseRepeatedStandardInput([
            files.Parses,
            files.Source,
            files.Alignment,
            files.Brackets,
            .. otherInputs,
        ]);
        return files;
    }

    public SearchSettings Search(ParseResult parsed) =>
        new()
        {
            KBest = IsGiven(parsed, kBest) ? parsed.GetValue(kBest) : SearchSettings.Default.KBest,
            LatticeNodes = parsed.GetValue(nodes),
            EdgeWeight = parsed.GetValue(edgeWeight),
            Beam = parsed.GetValue(beam),
            NodeLimit = parsed.GetValue(nodeLimit),
        };

    public bool AsksForSeveralOrders(ParseResult parsed) => IsGiven(parsed, kBest) && parsed.GetValue(kBest) > 1;

    public IPreorderer Load(ParseResult parsed, string path)
    {
        IPreorderer model = Preorderers.Load(path);
        bool needsBrackets = model is RulePreorderer { UsesBrackets: true };
        if (needsBrackets != parsed.GetValue(brackets) is not null)
        {
            throw new InputException(
                path,
                needsBrackets
                    ? "the model was trained with --brackets, and needs them here too"
                    : "the model was trained without --brackets, and cannot use them"
            );
        }
        return model is RulePreorderer && IsGiven(parsed, kBest)
            ? throw new InputException(
                path,
                "a rules model makes its lattices from rules; size them with --lattice-nodes, not --k-best"
            )
            : model;
    }
}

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
        return outputs is [(OrderFormat.Plf, _), _, ..]
                ? throw new UsageException("A lattice has no single order for the other outputs")
            : outputs.DistinctBy(item => item.Path is "-" or "" ? item.Path : Path.GetFullPath(item.Path)).Count()
            < outputs.Length
                ? throw new UsageException("Each output needs a file of its own")
            : outputs;
    }
}
