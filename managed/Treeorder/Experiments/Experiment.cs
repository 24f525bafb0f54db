using System.Collections.Concurrent;
using System.IO.Hashing;
using Treeorder.Decoding;
using Treeorder.Files;
using Treeorder.Metrics;
using Treeorder.Moses;
using Treeorder.Tuning;

namespace Treeorder.Experiments;

/// <summary>Tuning holds the first seed, and the others count up from it.</summary>
internal sealed record ExperimentSettings(TuningSettings Tuning, Decoder Decoder)
{
    public int Seeds { get; init; } = 3;

    /// <summary>For preordering the training text.</summary>
    public int Folds { get; init; } = 4;

    /// <summary>In place of the decoder's flags while tuning, for a cheaper search.</summary>
    public DecoderFlags? TuningFlags { get; init; }

    public Action<string> Progress { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };
}

/// <summary>A row's runs, one for each seed. The baseline has no comparison.</summary>
internal sealed record RowResult(ExperimentRow Row, double TuneBleu, Evaluation[] Runs, Comparison? Comparison);

/// <summary>Trains, tunes and tests rows.</summary>
internal sealed class Experiment
{
    private const double Jitter = 0.3;

    private readonly ExperimentSettings settings;

    public Experiment(ExperimentData data, string output, ExperimentSettings settings)
    {
        (Data, this.settings) = (data, settings);
        References = References.Read([data.Target(ExperimentData.Test)], settings.Tuning.Lowercase);
        foreach (string part in new[] { ExperimentData.Tune, ExperimentData.Test })
        {
            References
                .Read([data.Target(part)])
                .CheckInStep(data.Source(part), data.Files(part).Read(Syntax.TreeColumns.Default).Count());
        }
        Folder = new ExperimentFolder(output, Describe(), settings.Progress);
        Systems = new SystemBuilder(data, Folder, settings.Folds, Decoder);
    }

    public ExperimentData Data { get; }
    public ExperimentFolder Folder { get; }
    public SystemBuilder Systems { get; }
    public References References { get; }
    public Decoder Decoder => settings.Decoder;
    public IEnumerable<int> Seeds => Enumerable.Range(settings.Tuning.Optimizer.Seed, settings.Seeds);

    public RowResult[] Run(IReadOnlyList<ExperimentRow> rows)
    {
        // Whole tunings side by side use the cores better than one tuning on all of them.
        (ExperimentRow Row, int Seed)[] runs = [.. Seeds.SelectMany(seed => rows.Select(row => (row, seed)))];
        int together = Math.Min(Decoder.Threads, runs.Length);
        Parallel.ForEach(
            Partitioner.Create(runs, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = together },
            run => TuneAndTest(run.Row, run.Seed, Decoder.Threads / together)
        );
        Dictionary<ExperimentRow, Evaluation[]> tested = rows.ToDictionary(
            row => row,
            row => Seeds.Select(seed => Evaluate(Folder[$"{RunName(row, seed)}/test.out"])).ToArray()
        );
        return
        [
            .. rows.Select(row => new RowResult(
                row,
                Seeds.Average(seed => TuningRecord.Read(Folder[RunName(row, seed)]).Bleu),
                tested[row],
                row == ExperimentRow.Baseline
                    ? null
                    : Bootstrap.Compare(tested[row], tested[row.Against ?? ExperimentRow.Baseline])
            )),
        ];
    }

    public static string RunName(ExperimentRow row, int seed) => $"rows/{row.Id}/seed{seed}";

    public Evaluation Evaluate(string translations) => References.Evaluate(References.ReadHypotheses(translations));

    private void TuneAndTest(ExperimentRow row, int seed, int threads) =>
        Folder.Make($"{RunName(row, seed)}/test.out", output =>
        {
            Decoder With(DecoderFlags flags) => Decoder with { Threads = threads, Flags = flags };
            Tuner.Run(
                new TuningJob(
                    StartingPoint(row, seed),
                    Systems.Input(row, ExperimentData.Tune),
                    [Data.Target(ExperimentData.Tune)],
                    Folder[RunName(row, seed)]
                )
                {
                    Settings = settings.Tuning with
                    {
                        Optimizer = settings.Tuning.Optimizer with { Seed = seed, Threads = threads },
                    },
                    Decoder = With(settings.TuningFlags ?? Decoder.Flags),
                    Warn = warning => settings.Warn($"{RunName(row, seed)}: {warning}"),
                }
            );
            With(Decoder.Flags)
                .Decode(Folder[$"{RunName(row, seed)}/moses.ini"], Systems.Input(row, ExperimentData.Test), output);
        });

    /// <summary>Some optimizers draw nothing at random, and would give every seed the same result from the same start.</summary>
    private string StartingPoint(ExperimentRow row, int seed) => Folder.Make($"{RunName(row, seed)}.ini", path =>
        {
            var ini = MosesIni.Read(Systems.Config(row));
            var random = new Random(seed);
            foreach (
                IniFeature feature in ini.Features.Where(feature =>
                    feature.Type != "UnknownWordPenalty"
                    && feature["tuneable"] != "false"
                    && ini.Weights.ContainsKey(feature.Name)
                )
            )
            {
                ini.Weights[feature.Name] = Array.ConvertAll(ini.Weights[feature.Name], weight =>
                    WeightsFile.Round(weight * (1 + (Jitter * ((2 * random.NextDouble()) - 1))), 6)
                );
            }
            ini.Write(path);
        });

    private IEnumerable<string> Describe()
    {
        (TuningSettings tuning, OptimizerSettings optimizer) = (settings.Tuning, settings.Tuning.Optimizer);
        return
        [
            .. Data
                .RequiredFiles.Concat(Data.Config is { } config ? [config] : [])
                .Select(path => $"{Path.GetFileName(path)}: {Checksum(path):x16}"),
            $"decoder: {Path.GetFileName(Decoder.Program)} {string.Join(' ', Decoder.Flags.Words)}",
            $"tuning flags: {string.Join(' ', settings.TuningFlags?.Words ?? [])}",
            $"method: {optimizer.Method}, {optimizer.Restarts} restarts, {optimizer.RandomDirections} directions",
            $"sparse penalty: {optimizer.SparsePenalty}",
            $"rounds: {tuning.Rounds} of {tuning.NBestSize}-best lists",
            $"lowercase: {tuning.Lowercase}",
            $"folds: {settings.Folds}",
        ];
    }

    private static ulong Checksum(string path)
    {
        var hash = new XxHash3();
        using Stream stream = InputFile.Open(path);
        hash.Append(stream);
        return hash.GetCurrentHashAsUInt64();
    }
}
