using Treeorder.Corpus;
using Treeorder.Moses;
using Treeorder.Structure;
using Treeorder.Structure.Fitting;
using Treeorder.Syntax;
using Treeorder.Training;
using Treeorder.Tuning;
using Treeorder.Workflows;
using static Treeorder.Experiments.ExperimentData;

namespace Treeorder.Experiments;

/// <summary>Makes what a row needs before it is tuned: models, tables, and its moses.ini.</summary>
internal sealed class SystemBuilder(ExperimentData data, WorkFolder folder, Steps steps, int folds, int threads)
{
    private const string BaselineSystem = "system";

    // In a lattice a stack holds one node, so a small one loses little.
    private const string LatticeStack = "15";

    private readonly PreorderedData preordered = new(data, folder, steps, folds, threads);

    public string Config(ExperimentRow row) =>
        folder.Make($"rows/{row.Id}/start.ini", path => Configurator.Write(Ini(row), Request(row), path));

    /// <summary>What the row's decoder reads of tune or test.</summary>
    public string Input(ExperimentRow row, string part) =>
        row.Lattices ? preordered.Lattices(row.Preorderer!, part) : Files(row, part).Source!;

    private MosesIni Ini(ExperimentRow row)
    {
        string baseline = data.Config
            ?? steps.TrainSystem(BaselineSystem, () => Tables(data.Files(Train), BaselineSystem));
        MosesIni ini = row.Preorderer is { } kind
            ? PreorderedIni(row, kind, MosesIni.Read(baseline))
            : MosesIni.Read(steps.QuickToLoad(baseline, BaselineSystem));
        if (!row.LexicalizedReordering)
        {
            ini.Features.Where(feature => feature.Type == "LexicalReordering").ToList().ForEach(ini.RemoveFeature);
        }
        return ini;
    }

    private FeatureRequest Request(ExperimentRow row)
    {
        // A swap model has edge scores too, and one prediction then serves both features.
        string? swapModel = row.Features.Contains("swap") ? preordered.ModelFile(SwapModel.Kind) : null;
        bool needsStructureModel = row.Features.Contains("rs") && !row.Oracle && swapModel is null;
        SourceFiles train = Files(row, Train);
        return new FeatureRequest(row.Features, [Files(row, Tune).Parses, Files(row, Test).Parses])
        {
            StructureModel = needsStructureModel ? StructureModelFile(row.EdgeLoss) : null,
            StructureOracle = row.Oracle ? [data.Links(Tune), data.Links(Test)] : [],
            SwapModel = swapModel,
            TrainParses = train.Parses,
            TrainAlignment = train.Alignment,
            TrainSource = train.Source,
            Options = row.Options,
        };
    }

    /// <summary>A part's text, trees and links, in the order in which the row sees them.</summary>
    private SourceFiles Files(ExperimentRow row, string part) =>
        row.Preorderer is { } kind ? preordered.Files(kind, part) : data.Files(part);

    private SystemSettings Tables(SourceFiles train, string name) =>
        new(train.Source!, data.Target(Train), train.Alignment!, folder[name])
        {
            Filter = [data.Source(Tune), data.Source(Test)],
        };

    /// <summary>It has the baseline's language model, and starts from the baseline's weights where their features agree.</summary>
    private MosesIni PreorderedIni(ExperimentRow row, string kind, MosesIni baseline)
    {
        string name = $"{kind}/{(row.Lattices ? "lattice-system" : "system")}";
        string config = steps.TrainSystem(name, () => PreorderedTables(row, kind, name, baseline));
        MosesIni ini = MosesIni.Read(steps.QuickToLoad(config, name));
        foreach ((string feature, double[] weights) in baseline.Weights)
        {
            if (ini.Weights.GetValueOrDefault(feature)?.Length == weights.Length)
            {
                ini.Weights[feature] = weights;
            }
        }
        if (row.Lattices)
        {
            ini.SetSection("stack", LatticeStack);
        }
        return ini;
    }

    private SystemSettings PreorderedTables(ExperimentRow row, string kind, string name, MosesIni baseline)
    {
        string? languageModel = baseline.Features.FirstOrDefault(feature => feature.Type == "KENLM")?["path"];
        SystemSettings tables = Tables(Files(row, Train), name) with
        {
            LanguageModel = languageModel is null ? null : baseline.Resolve(languageModel),
            Permutations = preordered.TrainingPermutations(kind),
        };
        return row.Lattices
            ? tables with
            {
                Lattices = true,
                OriginalPositions = true,
            }
            : tables with
            {
                Filter = [Input(row, Tune), Input(row, Test)],
                DistortionLimit = ExperimentRow.PreorderedLimit,
            };
    }

    private string StructureModelFile(EdgeLoss loss)
    {
        var fit = new FitSettings(PreorderedData.Seed, threads);
        string name = $"models/structure-{loss}.model".ToLowerInvariant();
        return folder.Make(name, path =>
            StructureModel.Train(data.Files(Train), TreeColumns.Default, fit, loss).Save(path)
        );
    }
}
