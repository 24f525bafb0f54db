using Treeorder.Checks;
using Treeorder.Decoding;
using Treeorder.Files;
using Treeorder.Moses;
using Treeorder.Recipes;
using Treeorder.Training;
using Treeorder.Tuning;

namespace Treeorder.Workflows;

/// <summary>
/// The steps from a tokenised corpus to a tuned system with our features, and the location of each result in the
/// folder. "build", "improve" and "experiment" all run these steps, and each first makes the inputs that its user has
/// not given.
/// </summary>
internal sealed class Recipe(WorkFolder folder, WorkSettings settings)
{
    public const string BaselineTuning = "baseline";
    public const string FeaturesTuning = "features";
    public const string BaselineOutput = "baseline.out";
    public const string TestOutput = "test.out";
    public const string Page = "report.html";

    /// <summary>The subfolder that holds every file that the final ini names.</summary>
    public const string Parts = "parts";

    /// <summary>The tuned baseline with the features added, from which their tuning starts.</summary>
    public const string FeaturesIni = $"{Parts}/features.ini";

    /// <summary>The main results, whose names a user's own files might also have.</summary>
    public static IReadOnlyList<OutputPattern> Outputs(bool hasTest)
    {
        string[] tested = hasTest ? [BaselineOutput, TestOutput, Page] : [];
        string[] names =
        [
            SystemRecord.IniName,
            SystemRecord.FileName,
            .. TuningSteps.ResultsOf(BaselineTuning),
            .. TuningSteps.ResultsOf(FeaturesTuning),
            .. tested,
        ];
        return [.. names.Select(name => new OutputPattern(name))];
    }

    public TrainingSteps Training { get; } = new(folder, settings.Decoder);

    public WordOrderSteps WordOrder => new(folder, Training, settings.Seed);

    public TuningSteps Tuning { get; } = new(folder, settings);

    /// <summary>Trains tables and a language model in a folder of the given name. Returns an ini that loads them quickly.</summary>
    public string TrainSystem(
        string name,
        TrainingCorpus corpus,
        NewSystem system,
        IReadOnlyList<string>? filter = null
    )
    {
        var tables = new SystemSettings(corpus.Source, corpus.Target!, corpus.Alignment, name)
        {
            Order = system.Order,
            Monolingual = corpus.Monolingual,
            Filter = filter ?? [],
        };
        return Training.TrainForDecoder(tables, system.TextTables);
    }

    /// <summary>Writes the ini from which the baseline's tuning starts. A user's own system keeps its search settings.</summary>
    public string Untuned(string name, string config, NewSystem? system)
    {
        Step step = new Step(name).Uses("the distortion limit", system?.DistortionLimit);
        return Tuning.Edit(step, config, ini =>
        {
            system?.SetDistortionLimit(ini);
            system?.SetSearch(ini);
            foreach (string section in DecoderFlags.InputAndOutput)
            {
                ini.SetSection(section);
            }
        });
    }

    /// <summary>Tunes the baseline, and then the features on top of it, in two stages. The second also chooses the search.</summary>
    public TunedSystems TuneBoth(
        string untuned,
        FeatureRequest request,
        ReferencedText tune,
        TreeFiles? trees,
        Stages stages
    )
    {
        stages.Begin("tuning the baseline");
        string baseline = Tuning.Tune(BaselineTuning, untuned, tune);
        stages.Begin("adding the features, and tuning");
        FeatureSettings features = UsableFeatures();
        string start = Tuning.AddFeatures(FeaturesIni, baseline, features.Extend(request));
        ReferencedText parsed = tune.With(trees?.Tune);
        string tuned = Tuning.Tune(FeaturesTuning, start, parsed);
        string final = features.ChoosesSearch ? Tuning.ChooseSearch($"{Parts}/search.ini", tuned, parsed) : tuned;
        return new TunedSystems(baseline, tuned, final, SearchSpace.Of(MosesIni.Read(final), settings.Decoder.Flags));
    }

    /// <summary>
    /// Makes a tuned ini the folder's system. It gets its own copies of the sparse weights and tokenisers, so that a
    /// further tuning does not change it.
    /// </summary>
    public string WriteSystem(
        string tuned,
        FeatureRequest request,
        SystemRecord record,
        TokenizerFiles? tokenizers = null
    )
    {
        const string Sparse = $"{Parts}/sparse.weights";
        var kept = new TokenizerFiles($"{Parts}/source.tokenizer", $"{Parts}/target.tokenizer");
        string json = (record with { Tokenizers = tokenizers is null ? null : kept }).ToJson();
        // One step writes all of it, so that no kill leaves the ini beside the parser or tokenisers of another system.
        Step step = new Step(SystemRecord.IniName)
            .ReadsText("the parser, the decoder or its flags", json)
            .Reads("the tokeniser", tokenizers?.Source, tokenizers?.Target)
            .Writes(SystemRecord.FileName, Sparse, kept.Source, kept.Target);
        return Tuning.Edit(step, tuned, ini =>
        {
            OutputFile.WriteText(folder[SystemRecord.FileName], json);
            if (tokenizers is not null)
            {
                Copy(tokenizers.Source, kept.Source);
                Copy(tokenizers.Target, kept.Target);
            }
            if (ini.ReadSparseWeights() is { Count: > 0 } weights)
            {
                WeightsFile.WriteSparse(folder[Sparse], weights);
                ini.SetSparseWeightFile(folder[Sparse]);
            }
            // A tuning that was adopted from an earlier release names other tree files.
            foreach (IniFeature feature in ini.Features.Where(feature => feature["parses"] is not null))
            {
                ini.SetPaths(feature, "parses", request.Parses);
            }
        });
    }

    public string Decode(string name, string config, ReferencedText test) =>
        Tuning.Decode(name, config, test, log: $"{Parts}/{name}.log");

    private FeatureSettings UsableFeatures()
    {
        FeatureSettings features = folder.IsInherited ? settings.Features.ForInheritedFolder() : settings.Features;
        if (features.BalancesBrackets is false || !BracketSupport.IsMissingIn(settings.Decoder))
        {
            return features;
        }
        Notices.Warn(
            $"{settings.Decoder.Program} cannot run BracketBalance, so brackets are not balanced; build it again with this release of Treeorder"
        );
        return features with { BalancesBrackets = false };
    }

    private void Copy(string file, string name) =>
        OutputFile.Write(folder[name], stream => stream.Write(File.ReadAllBytes(file)));
}
