using System.CommandLine;
using Treeorder.Cli.Terminal;
using Treeorder.Features;
using Treeorder.Features.Contract;
using Treeorder.Moses;
using Treeorder.Tuning;

namespace Treeorder.Cli.Commands.Tuning;

internal sealed class ConfigureCommand
{
    private static readonly string[] ShortNames = [.. FeatureCatalog.Types.Select(type => type.ShortName)];

    private readonly Option<string> config = Options.File("--config", "The moses.ini to extend.");
    private readonly Option<string[]> add = new("--add")
    {
        Description =
            $"Features, separated by commas: {string.Join(", ", ShortNames)}; or {FeatureRequest.RecommendedName} for all but brackets.",
        Required = true,
        HelpName = "LIST",
    };
    private readonly Option<string[]> parses = TuningOptions.Files(
        "--parses",
        "CoNLL-U files with the trees of all that will be translated, separated by commas. Omit it if input lines carry their trees.",
        required: false
    );
    private readonly Option<string> tagger = Options.File(
        "--tagger",
        "A model from 'train tagger' that makes the trees, in place of --parses and --train-parses.",
        required: false
    );
    private readonly Option<string> structureModel = Options.File(
        "--structure-model",
        "The model for rs; by default that of --swap-model.",
        required: false
    );
    private readonly Option<string[]> structureScores = TuningOptions.Files(
        "--structure-scores",
        "Edge matrices for rs, one for each tree of --parses, in place of a model.",
        required: false
    );
    private readonly Option<string[]> structureOracle = TuningOptions.Files(
        "--structure-oracle",
        "Alignments that make rs an oracle, one for each tree of --parses.",
        required: false
    );
    private readonly Option<string> swapModel = Options.File(
        "--swap-model",
        "The model for swap, details and rs.",
        required: false
    );
    private readonly Option<string> trainParses = Options.File(
        "--train-parses",
        "The training corpus' trees, for the frequent words of shr and the starting weights of ds.",
        required: false
    );
    private readonly Option<string> trainAlignment = Options.File(
        "--train-alignment",
        "The training corpus' word links, for the starting weights of ds.",
        required: false
    );
    private readonly Option<string> trainSource = Options.File(
        "--train-source",
        "The training corpus' source text, which the links were made for.",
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
            tagger,
            structureModel,
            structureScores,
            structureOracle,
            swapModel,
            trainParses,
            trainAlignment,
            trainSource,
            options,
            output,
        };
        command.SetAction(Run);
        return command;
    }

    private static string OptionHelp()
    {
        static string Describe(FeatureType type, FeatureOption option)
        {
            string owner = type.OwnOptions.Contains(option) ? $"{type.ShortName}:" : "";
            string values = option.DefaultCount is { } count ? $"{count}" : string.Join('|', option.Choices);
            return $"\n{owner}{option.Key}={values}  {option.Help}";
        }
        IEnumerable<string> lines = FeatureCatalog.Types.SelectMany(type =>
            type.Options.Where(option => !option.IsPath).Select(option => Describe(type, option))
        );
        return "An option for one added feature, or for all that take it. May be repeated."
            + string.Concat(lines.Distinct());
    }

    private static string? UsageError(FeatureRequest request)
    {
        if (request.Add.DefaultIfEmpty("").Except(ShortNames).FirstOrDefault() is { } unknown)
        {
            return $"--add takes {string.Join(", ", ShortNames)} or {FeatureRequest.RecommendedName}, not '{unknown}'";
        }
        if (
            request.SwapModel is null
            && FeatureCatalog.Types.FirstOrDefault(type => type.NeedsSwapModel && request.Add.Contains(type.ShortName))
                is { } needsModel
        )
        {
            return $"{needsModel.ShortName} needs --swap-model";
        }
        bool hasEdges = request.EdgeSources == 1 || (request.EdgeSources == 0 && request.SwapModel is not null);
        if (request.Add.Contains("rs") && !hasEdges)
        {
            return "rs needs one of --swap-model, --structure-model, --structure-scores and --structure-oracle";
        }
        return request switch
        {
            { Tagger: not null, Parses.Count: > 0 } => "Give either --parses or --tagger",
            { Tagger: not null, TrainParses: not null } =>
                "With --tagger, give --train-source in place of --train-parses",
            { Tagger: not null, TrainAlignment: not null, TrainSource: null } =>
                "--train-alignment needs --train-source",
            { Tagger: not null } => null,
            { TrainAlignment: not null, TrainParses: null } => "--train-alignment needs --train-parses or --tagger",
            { TrainSource: not null, TrainParses: null } => "--train-source needs --train-parses or --tagger",
            _ => null,
        };
    }

    private void Run(ParseResult parsed)
    {
        var request = new FeatureRequest(
            FeatureRequest.Expand(TuningOptions.List(parsed, add)),
            TuningOptions.List(parsed, parses)
        )
        {
            Tagger = parsed.GetValue(tagger),
            StructureModel = parsed.GetValue(structureModel),
            StructureScores = TuningOptions.List(parsed, structureScores),
            StructureOracle = TuningOptions.List(parsed, structureOracle),
            SwapModel = parsed.GetValue(swapModel),
            TrainParses = parsed.GetValue(trainParses),
            TrainAlignment = parsed.GetValue(trainAlignment),
            TrainSource = parsed.GetValue(trainSource),
            Options = parsed.GetValue(options) ?? [],
        };
        if (UsageError(request) is { } error)
        {
            throw new UsageException(error);
        }
        IReadOnlyList<IniFeature> added = Configurator.Write(
            MosesIni.Read(parsed.GetRequiredValue(config)),
            request,
            parsed.GetRequiredValue(output)
        );
        Log.Progress($"added {string.Join(", ", added.Select(feature => feature.Name))}");
        if (request.Add.Contains("ds") && request.TrainAlignment is null)
        {
            string corpus = request.Tagger is null ? "--train-parses" : "--train-source";
            Log.Progress($"the weights of ds start at zero; {corpus} and --train-alignment give them a better start");
        }
        if (
            request.Parses.Count == 0
            && added.Any(feature => FeatureCatalog.NeedsTree(feature.Type) && feature["tagger"] is null)
        )
        {
            Log.Warning("without --parses or --tagger, every input line must carry its tree");
        }
    }
}
