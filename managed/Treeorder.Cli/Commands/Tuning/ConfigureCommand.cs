using System.CommandLine;
using Treeorder.Cli.Terminal;
using Treeorder.Features;
using Treeorder.Moses;
using Treeorder.Tuning;

namespace Treeorder.Cli.Commands.Tuning;

internal sealed class ConfigureCommand
{
    private static readonly string[] ShortNames = [.. FeatureCatalog.Types.Select(type => type.ShortName)];

    private readonly Option<string> config = Options.File("--config", "The moses.ini to extend.");
    private readonly Option<string[]> add = new("--add")
    {
        Description = $"Features, separated by commas: {string.Join(", ", ShortNames)}.",
        Required = true,
        HelpName = "LIST",
    };
    private readonly Option<string[]> parses = TuningOptions.Files(
        "--parses",
        "CoNLL-U files with the trees of all that will be translated, separated by commas. Omit it if input lines carry their trees.",
        required: false
    );
    private readonly Option<string> structureModel = Options.File(
        "--structure-model",
        "The model for rs.",
        required: false
    );
    private readonly Option<string[]> structureScores = TuningOptions.Files(
        "--structure-scores",
        "Edge matrices for rs, in step with --parses, in place of a model.",
        required: false
    );
    private readonly Option<string[]> structureOracle = TuningOptions.Files(
        "--structure-oracle",
        "Alignments that make rs an oracle, in step with --parses.",
        required: false
    );
    private readonly Option<string> swapModel = Options.File(
        "--swap-model",
        "The model for swap and details.",
        required: false
    );
    private readonly Option<string> trainParses = Options.File(
        "--train-parses",
        "The training corpus' trees, for the frequent words of shr and the starting weights of ds.",
        required: false
    );
    private readonly Option<string> trainAlignment = Options.File(
        "--train-alignment",
        "Its word links, for the starting weights of ds.",
        required: false
    );
    private readonly Option<string[]> options = new("--option")
    {
        Description = OptionHelp(),
        HelpName = "[FEATURE:]KEY=VALUE",
    };
    private readonly Option<string> output = Options.File("--output", "The moses.ini to write.");

    public Command Create()
    {
        var command = new Command("configure", "Add Treeorder's features to a moses.ini, with starting weights.")
        {
            config,
            add,
            parses,
            structureModel,
            structureScores,
            structureOracle,
            swapModel,
            trainParses,
            trainAlignment,
            options,
            output,
        };
        command.SetAction(Run);
        return command;
    }

    private static string OptionHelp() =>
        "An option for one added feature, or for all that take it. May be repeated."
        + string.Concat(
            FeatureCatalog
                .Types.SelectMany(type =>
                    type.Options.Where(option => !option.IsPath)
                        .Select(option =>
                            $"\n{(type.OwnOptions.Contains(option) ? $"{type.ShortName}:" : "")}{option.Key}={string.Join('|', option.Choices)}  {option.Help}"
                        )
                )
                .Distinct()
        );

    private static string[] List(ParseResult parsed, Option<string[]> option) =>
        [
            .. (parsed.GetValue(option) ?? []).SelectMany(list =>
                list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            ),
        ];

    private static void CheckUsage(FeatureRequest request)
    {
        int sources =
            (request.StructureModel is null ? 0 : 1)
            + Math.Sign(request.StructureScores.Count)
            + Math.Sign(request.StructureOracle.Count);
        string? complaint =
            request.Add.Except(ShortNames).Concat(request.Add.Count == 0 ? [""] : []).FirstOrDefault() is { } unknown
                ? $"--add takes {string.Join(", ", ShortNames)}, not '{unknown}'"
            : request.Add.Contains("rs") && sources != 1
                ? "rs needs one of --structure-model, --structure-scores and --structure-oracle"
            : request.SwapModel is null
            && FeatureCatalog.Types.FirstOrDefault(type => type.NeedsSwapModel && request.Add.Contains(type.ShortName))
                is { } needy
                ? $"{needy.ShortName} needs --swap-model"
            : request is { TrainAlignment: not null, TrainParses: null } ? "--train-alignment needs --train-parses"
            : null;
        if (complaint is not null)
        {
            throw new UsageException(complaint);
        }
    }

    private void Run(ParseResult parsed)
    {
        var request = new FeatureRequest(List(parsed, add), List(parsed, parses))
        {
            StructureModel = parsed.GetValue(structureModel),
            StructureScores = List(parsed, structureScores),
            StructureOracle = List(parsed, structureOracle),
            SwapModel = parsed.GetValue(swapModel),
            TrainParses = parsed.GetValue(trainParses),
            TrainAlignment = parsed.GetValue(trainAlignment),
            Options = parsed.GetValue(options) ?? [],
        };
        CheckUsage(request);
        IReadOnlyList<IniFeature> added = Configurator.Write(
            MosesIni.Read(parsed.GetRequiredValue(config)),
            request,
            parsed.GetRequiredValue(output)
        );
        Log.Progress($"added {string.Join(", ", added.Select(feature => feature.Name))}");
        if (request.Add.Contains("ds") && request.TrainAlignment is null)
        {
            Log.Progress(
                "the weights of ds start at zero; --train-parses and --train-alignment give them a better start"
            );
        }
        if (request.Parses.Count == 0)
        {
            Log.Warning("without --parses, every input line must carry its tree");
        }
    }
}
