using Treeorder.Corpus;
using Treeorder.Decoding;
using Treeorder.Moses;
using Treeorder.Preordering;
using Treeorder.Structure;
using Treeorder.Syntax;
using Treeorder.Training;
using Treeorder.Tuning;
using static Treeorder.Experiments.ExperimentData;

namespace Treeorder.Experiments;

/// <summary>Makes what a row needs before it is tuned: models, preordered text, tables, and its moses.ini.</summary>
internal sealed class SystemBuilder(ExperimentData data, ExperimentFolder folder, int folds, Decoder decoder)
{
    // Models are trained once, with this seed; only the tunings vary.
    private const int Seed = 1;

    // In a lattice a stack holds one node, so a small one loses little.
    private const string LatticeStack = "15";

    // Whole phrases serve translation better than the fewest crossings do.
    private static readonly SearchSettings Search = new() { EdgeWeight = 0.5f };

    private readonly int threads = decoder.Threads;

    public string Config(ExperimentRow row) => folder.Make($"rows/{row.Id}/start.ini", path =>
        {
            MosesIni ini = row.Preorderer is null
                ? QuickToLoad(BaselineConfig(), "system")
                : PreorderedIni(row, MosesIni.Read(BaselineConfig()));
            foreach (
                IniFeature feature in ini
                    .Features.Where(feature => feature.Type == "LexicalReordering" && !row.LexicalizedReordering)
                    .ToArray()
            )
            {
                ini.RemoveFeature(feature);
            }
            string? swapModel = row.Features.Contains("swap") ? PreordererFile(SwapModel.Kind) : null;
            var request = new FeatureRequest(row.Features, [Files(row, Tune).Parses, Files(row, Test).Parses])
            {
                // A swap model has edge scores too, and one prediction then serves both features.
                StructureModel =
                    row.Features.Contains("rs") && !row.Oracle ? swapModel ?? StructureModelFile(row.EdgeLoss) : null,
                StructureOracle = row.Oracle ? [data.Links(Tune), data.Links(Test)] : [],
                SwapModel = swapModel,
                TrainParses = Files(row, Train).Parses,
                TrainAlignment = Files(row, Train).Alignment,
                Options = row.Options,
            };
            Configurator.Write(ini, request, path);
        });

    /// <summary>What the row's decoder reads of tune or test.</summary>
    public string Input(ExperimentRow row, string part) =>
        !row.Lattices ? Files(row, part).Source! : folder.Make($"{row.Preorderer}/{part}.plf", path =>
            {
                IPreorderer model = Preorderer(row.Preorderer!);
                new PreorderJob((OrderFormat.Plf, path))
                {
                    Search = Search,
                    Positions = true,
                    Threads = threads,
                }.Run(model, data.Files(part).Read(model.Columns));
            });

    private IPreorderer Preorderer(string kind) => Preorderers.Load(PreordererFile(kind));

    private string PreordererFile(string kind) => folder.Make($"models/{kind}.model", path =>
        {
            (List<CorpusSentence> corpus, TreeColumns columns) = data.Files(Train).Load(TreeColumns.Default);
            Preorderers.Train(kind, corpus, new TrainingSettings(columns, Seed, threads)).Save(path);
        });

    private string BaselineConfig() =>
        data.Config
        ?? folder.Make($"system/{SystemTrainer.Config}", _ => SystemTrainer.Train(Tables(data.Files(Train), "system")));

    /// <summary>Every round loads the tables again, so our decoder gets them in its binary form.</summary>
    private MosesIni QuickToLoad(string config, string name) =>
        MosesIni.Read(!decoder.IsOurs ? config : folder.Make($"{name}/binary/moses.ini", path =>
                {
                    using var log = new MemoryStream();
                    if (
                        ChildProcess.Run(
                            decoder.Program,
                            ["-f", config, "-binarize", Path.GetDirectoryName(path)!, "-v", "0"],
                            Stream.Null,
                            log
                        ) != 0
                    )
                    {
                        throw new InputException(System.Text.Encoding.UTF8.GetString(log.ToArray()).Trim());
                    }
                }));

    private SystemSettings Tables(SourceFiles train, string name) =>
        new(train.Source!, data.Target(Train), train.Alignment!, folder[name])
        {
            Filter = [data.Source(Tune), data.Source(Test)],
            Threads = threads,
        };

    /// <summary>It has the baseline's language model, and starts from the baseline's weights where their features agree.</summary>
    private MosesIni PreorderedIni(ExperimentRow row, MosesIni baseline)
    {
        string name = $"{row.Preorderer}/{(row.Lattices ? "lattice-system" : "system")}";
        MosesIni ini = QuickToLoad(
            folder.Make($"{name}/{SystemTrainer.Config}", _ =>
                SystemTrainer.Train(
                    Tables(Files(row, Train), name) with
                    {
                        Filter = row.Lattices
                            ? [data.Source(Tune), data.Source(Test)]
                            : [Input(row, Tune), Input(row, Test)],
                        LanguageModel = baseline.Features.FirstOrDefault(feature => feature.Type == "KENLM")?["path"]
                            is { } model
                            ? baseline.Resolve(model)
                            : null,
                        Lattices = row.Lattices,
                        Permutations = folder[$"{row.Preorderer}/{Train}.permutation"],
                        OriginalPositions = row.Lattices,
                        DistortionLimit = row.Lattices ? null : ExperimentRow.PreorderedLimit,
                    }
                )
            ),
            name
        );
        foreach (
            (string feature, double[] weights) in baseline.Weights.Where(entry =>
                ini.Weights.GetValueOrDefault(entry.Key)?.Length == entry.Value.Length
            )
        )
        {
            ini.Weights[feature] = weights;
        }
        if (row.Lattices)
        {
            ini.SetSection("stack", LatticeStack);
        }
        return ini;
    }

    /// <summary>A part's text, trees and links, in the order in which the row sees them.</summary>
    private SourceFiles Files(ExperimentRow row, string part)
    {
        if (row.Preorderer is not { } kind)
        {
            return data.Files(part);
        }
        string parses = folder[$"{kind}/{part}.conllu"],
            links = folder[$"{kind}/{part}.align"];
        // The first output is the last to appear.
        string text = folder.Make($"{kind}/{part}.{data.SourceLanguage}", path =>
        {
            if (part == Train)
            {
                (OrderFormat, string)[] outputs =
                [
                    (OrderFormat.Text, path),
                    (OrderFormat.Conllu, parses),
                    (OrderFormat.Alignment, links),
                    (OrderFormat.Permutation, folder[$"{kind}/{part}.permutation"]),
                ];
                PreorderTrainingText(kind, new PreorderJob(outputs) { Threads = threads });
                return;
            }
            IPreorderer model = Preorderer(kind);
            new PreorderJob((OrderFormat.Text, path), (OrderFormat.Conllu, parses))
            {
                Search = Search,
                Threads = threads,
            }.Run(model, data.Files(part).Read(model.Columns));
        });
        return new SourceFiles(parses, text, part == Train ? links : null);
    }

    private void PreorderTrainingText(string kind, PreorderJob job)
    {
        (List<CorpusSentence> corpus, TreeColumns columns) = data.Files(Train).Load(TreeColumns.Default);
        if (kind == "rules")
        {
            // Rules only offer orders, and the decoder chooses. The links stand in for its choice.
            (job with { Oracle = true }).Run(Preorderer(kind), corpus);
            return;
        }
        job.Write(
            corpus,
            Preorderers.OrderInFolds(kind, corpus, folds, new TrainingSettings(columns, Seed, threads), Search)
        );
    }

    private string StructureModelFile(EdgeLoss loss) =>
        folder.Make($"models/structure-{loss}.model".ToLowerInvariant(), path =>
            StructureModel
                .Train(
                    AlignedCorpus.Load(data.Parses(Train), data.Links(Train), TreeColumns.Default, data.Source(Train)),
                    TreeColumns.Default,
                    Seed,
                    threads,
                    loss
                )
                .Save(path)
        );
}
