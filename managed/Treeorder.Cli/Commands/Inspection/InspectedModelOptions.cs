using System.CommandLine;
using Treeorder.Features;
using Treeorder.Features.Contract;
using Treeorder.Features.Scorers;
using Treeorder.Files;
using Treeorder.Inspection;

namespace Treeorder.Cli.Commands.Inspection;

/// <summary>The options that tell "inspect" its features and weights.</summary>
internal sealed class InspectedModelOptions
{
    private static readonly string ShortNames = string.Join(',', FeatureCatalog.Types.Select(type => type.ShortName));

    private readonly Option<string> config = Options.File(
        "--config",
        "The moses.ini whose features and weights to use.",
        required: false
    );
    private readonly Option<string> weights = Options.File(
        "--weights",
        "Weights to use in place of the ini's.",
        required: false
    );
    private readonly Option<string> added = new("--add")
    {
        Description = $"More features, among {ShortNames}. If no feature is given at all, ds and ddp are used.",
        HelpName = "LIST",
    };
    private readonly Option<string> structureModel = Options.File(
        "--structure-model",
        "Add the structure feature with this model.",
        required: false
    );
    private readonly Option<string> swapModel = Options.File(
        "--swap-model",
        "Add the swap model feature with this model.",
        required: false
    );
    private readonly ColumnOptions columns;

    public InspectedModelOptions(Command command)
    {
        Array.ForEach<Option>([config, weights, added, structureModel, swapModel], command.Add);
        columns = new ColumnOptions(command);
    }

    public ModelSettings Value(ParseResult parsed)
    {
        var settings = new ModelSettings
        {
            Config = parsed.GetValue(config),
            Weights = parsed.GetValue(weights),
            Added = [.. CommaList.Split(parsed.GetValue(added) ?? "").Select(Find)],
            StructureModel = parsed.GetValue(structureModel),
            SwapModel = parsed.GetValue(swapModel),
            Columns = columns.Value(parsed),
        };
        if (
            settings.Added.Contains(ReorderingStructure.Type) && (settings.StructureModel ?? settings.SwapModel) is null
        )
        {
            throw new UsageException("--add rs needs --structure-model");
        }
        return
            settings.SwapModel is null && settings.Added.FirstOrDefault(type => type.NeedsSwapModel) is { } needsModel
            ? throw new UsageException($"--add {needsModel.ShortName} needs --swap-model")
            : settings;
    }

    private static FeatureType Find(string name) =>
        FeatureCatalog.Types.FirstOrDefault(type => type.ShortName == name)
        ?? throw new UsageException($"--add takes {ShortNames}, not '{name}'");
}
