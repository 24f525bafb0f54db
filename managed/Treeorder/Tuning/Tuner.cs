using System.Diagnostics;
using Treeorder.Decoding;
using Treeorder.Features;
using Treeorder.Files;
using Treeorder.Metrics;
using Treeorder.Moses;
using Treeorder.Tuning.Lists;

namespace Treeorder.Tuning;

/// <summary>What to tune, on what, and the folder for the result.</summary>
internal sealed record TuningJob(string Config, string Source, IReadOnlyList<string> References, string Output)
{
    public TuningSettings Settings { get; init; } = new();

    public Decoder Decoder { get; init; } = new();

    /// <summary>Keeps the n-best lists after the last round.</summary>
    public bool KeepLists { get; init; }

    public Action<TuningRound> Progress { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };
}

/// <summary>
/// Decodes, pools the lists and fits, round after round. The fits are deterministic, so a killed run
/// resumes by repeating them and reusing each decoding whose weights come out the same.
/// </summary>
internal sealed class Tuner
{
    private const int DecoderWarnings = 5;

    private readonly TuningJob job;
    private readonly MosesIni ini;
    private readonly TunedIni tuned;
    private readonly SourceText source;
    private readonly References references;
    private readonly HypothesisPool pool = new();
    private SparseRescorer? rescorer;
    private Optimizer? optimizer;

    private Tuner(TuningJob job)
    {
        (this.job, ini) = (job, MosesIni.Read(job.Config));
        tuned = new TunedIni(ini);
        source = SourceText.Read(job.Source);
        references = References.Read(job.References, job.Settings.Lowercase);
        references.CheckInStep(source.Name, source.Lines.Length);
    }

    /// <summary>Writes OUTPUT/moses.ini with the best round's weights. A finished tuning returns at once.</summary>
    public static TuningRecord Run(TuningJob job) => new Tuner(job).Run();

    private TuningRecord Run()
    {
        using var folder = new TuningFolder(job.Output);
        if (job.Config != "-" && Path.GetFullPath(job.Config) == Path.GetFullPath(folder.Ini))
        {
            throw new InputException(job.Config, "the result would replace this file; choose another output folder");
        }
        TuningRecord record = NewRecord();
        TuningRecord? earlier = folder.Resume(record.Fingerprint!);
        if (
            earlier is { Stopped: not null }
            && earlier.Settings?.Rounds == job.Settings.Rounds
            && File.Exists(folder.Ini)
        )
        {
            return earlier;
        }
        rescorer = OpenRescorer();
        var weights = new NamedWeights([], tuned.StartingSparse);
        for (int round = 1; record.Stopped is null; round++)
        {
            string? stop = StoppingRule.Reason(record.Rounds, job.Settings);
            TuningRound result = Decode(
                folder,
                round,
                weights,
                withList: stop is null,
                earlier?.Rounds.ElementAtOrDefault(round - 1)
            );
            if (round == 1 || result.Bleu > record.Bleu)
            {
                tuned.Write(folder.Ini, folder.SparseWeights, weights, folded: false, Describe(result));
            }
            if (stop is null)
            {
                result = result with { Fit = Fit(folder.OfRound(round, "nbest")) };
                weights = optimizer!.Weights;
            }
            record = record with { Rounds = [.. record.Rounds, result], Stopped = stop };
            record.Write(folder.Record);
            job.Progress(result);
        }
        if (!job.KeepLists)
        {
            folder.DeleteLists();
        }
        return record;
    }

    private TuningRecord NewRecord()
    {
        var record = new TuningRecord(TuningRecord.CurrentVersion, [])
        {
            DecoderFlags = job.Decoder.Flags.Words,
            Decoder = Path.GetFileName(job.Decoder.Program),
        };
        // More rounds continue the same tuning.
        string settings = (record with { Settings = job.Settings with { Rounds = 0 } }).ToJson();
        IEnumerable<string> referenceLines = Enumerable
            .Range(0, references.Count)
            .SelectMany(i => references[i].Tokens)
            .Select(words => string.Join(' ', words));
        string fingerprint = TuningFolder.Fingerprint(ini, [settings, .. source.Lines, .. referenceLines]);
        return record with
        {
            Config = job.Config,
            Source = job.Source,
            References = job.References,
            Settings = job.Settings,
            Fingerprint = fingerprint,
        };
    }

    private SparseRescorer? OpenRescorer()
    {
        var format = new SourceFormat(ini, job.Decoder.Flags);
        IniFeature[] sparse = [.. TunedIni.SparseFeatures(ini.Copy())];
        // Without its name a line would be numbered among these lines only.
        Array.ForEach(sparse, feature => feature["name"] = feature.Name);
        return sparse.Length == 0 || !format.IsText
            ? null
            : new SparseRescorer(
                FeatureSet.Open(sparse.Select(feature => feature.ToString()), fallbackDirectory: ini.Directory),
                source,
                format
            );
    }

    private TuningRound Decode(
        TuningFolder folder,
        int round,
        NamedWeights weights,
        bool withList,
        TuningRound? earlier
    )
    {
        var clock = Stopwatch.StartNew();
        string config = folder.OfRound(round, "ini"),
            sparse = folder.OfRound(round, "sparse"),
            output = folder.OfRound(round, "out"),
            list = folder.OfRound(round, "nbest");
        string key = folder.OfRound(round, "key");
        tuned.Write(config, sparse, weights, folded: true);
        string decoded = TuningFolder.Fingerprint(MosesIni.Read(config), [.. job.Decoder.Flags.Words, .. source.Lines]);
        bool reused =
            File.Exists(key)
            && File.ReadAllText(key) == decoded
            && File.Exists(output)
            && (!withList || File.Exists(list));
        if (!reused)
        {
            Array.ForEach([key, list], File.Delete);
            job.Decoder.Decode(
                config,
                source,
                output,
                withList ? new NBestRequest(list, job.Settings.NBestSize, Derivations: rescorer is not null) : null
            );
            OutputFile.WriteText(key, decoded);
            foreach (
                string warning in File.ReadLines(output + ".log")
                    .Where(line => round == 1 && line.Contains(": warning: ", StringComparison.Ordinal))
                    .Distinct()
                    .Take(DecoderWarnings)
            )
            {
                job.Warn($"the decoder says: {warning.Split(": warning: ", 2)[1]}");
            }
        }
        BleuStats stats = BleuStats.Sum(
            references.ReadHypotheses(output).Select((line, i) => references.Bleu(i, line))
        );
        return new TuningRound(round, stats.Bleu, stats.LengthRatio)
        {
            Weights = WeightsFile.Of(MosesIni.Read(config)).Dense.ToDictionary(),
            PriorScales = optimizer?.PriorScales is { Count: > 0 } scales ? scales : null,
            SparseWeights = weights.Sparse.Count,
            DecodeSeconds = reused ? earlier?.DecodeSeconds ?? 0 : Math.Round(clock.Elapsed.TotalSeconds, 2),
        };
    }

    private RoundFit Fit(string list)
    {
        var clock = Stopwatch.StartNew();
        pool.AddNBest(list, references, rescorer);
        foreach (int sentence in Enumerable.Range(0, references.Count).Where(sentence => pool[sentence].Count == 0))
        {
            pool.AddEmpty(sentence, references);
        }
        optimizer ??= new Optimizer(pool, tuned.Start(pool.Layout), job.Settings.Optimizer, job.Warn);
        OptimizerStep step = optimizer.Step(decodesAgain: true);
        return new RoundFit(
            pool.Count,
            step.Before.Bleu,
            step.After.Bleu,
            step.Trials,
            Math.Round(clock.Elapsed.TotalSeconds, 2),
            step.SparsePenalty
        );
    }

    private string Describe(TuningRound round) =>
        $"Tuned by treeorder: round {round.Round}, BLEU {Numbers.Format(round.Bleu, "F2")}. The settings are in {TuningRecord.FileName}."
        + (job.Decoder.Flags.Words.Count > 0 ? $"\nDecoder flags: {string.Join(' ', job.Decoder.Flags.Words)}" : "");
}
