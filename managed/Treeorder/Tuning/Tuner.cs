using System.Diagnostics;
using Treeorder.Decoding;
using Treeorder.Features;
using Treeorder.Files;
using Treeorder.Metrics;
using Treeorder.Moses;
using Treeorder.Tuning.Lists;

namespace Treeorder.Tuning;

/// <summary>
/// Decodes, pools the n-best lists and fits the weights, round after round. A fit depends only on the record, the lists
/// and the weights as they were written, so a run that resumes after a kill reuses the finished rounds and ends with
/// the same weights.
/// </summary>
internal sealed class Tuner
{
    private readonly TuningJob job;
    private readonly MosesIni ini;
    private readonly TunedIni tuned;
    private readonly SourceText source;
    private readonly References references;
    private readonly HypothesisPool pool;
    private readonly List<TuningRound> rounds = [];
    private readonly List<Weighting> weightsOfRounds = [];
    private SparseRescorer? rescorer;
    private Optimizer? optimizer;

    private Tuner(TuningJob job)
    {
        ini = MosesIni.Read(job.Config);
        tuned = new TunedIni(ini, job.Root);
        source = SourceText.Read(job.Source);
        job = job with { References = References.Files(job.References) };
        if (job.Text is not null)
        {
            job = job with { Settings = job.Settings with { Tokenizer = BleuTokenizer.Mteval13a } };
        }
        Scoring scoring = job.Settings.Scoring with { ToText = job.Text?.Of };
        references = References.Read(job.References, scoring).InStepWith(source.Name, source.Lines.Length);
        pool = new HypothesisPool
        {
            DenseNames = [.. ini.Features.Select(feature => feature.Name)],
            Metric = job.Settings.Optimizer.Metric,
        };
        this.job = job with { Decoder = job.Decoder.ChosenFor(ini, job.Config) };
    }

    /// <summary>Writes OUTPUT/moses.ini with the best round's weights. A finished tuning returns at once.</summary>
    public static TuningRecord Run(TuningJob job)
    {
        TuningRecord record = new Tuner(job).Run();
        if (TuningAdvice.For(record, job.StartsTuned) is { } advice)
        {
            Notices.Warn(advice);
        }
        return record;
    }

    private TuningRecord Run()
    {
        using var folder = new TuningFolder(job.Output, job.IsKnownToMatch);
        TuningRecord record = NewRecord();
        TuningRecord? earlier = folder.Resume(stored =>
            job.IsKnownToMatch || Fingerprints.Matches(stored.Fingerprint, ini, FingerprintTexts())
        );
        if (earlier is not null && IsFinished(earlier))
        {
            if (earlier.Rounds.Count > job.Settings.Rounds)
            {
                Notices.Note(
                    $"{job.Output}: this tuning has finished {earlier.Rounds.Count} rounds, which are kept; "
                        + $"for a tuning of only {job.Settings.Rounds}, choose another output folder"
                );
            }
            TuningRecord finished = record with
            {
                Rounds = earlier.Rounds,
                Settings = earlier.Settings,
                Stopped = earlier.Stopped,
            };
            if (HasResult(folder, earlier))
            {
                return Keep(folder, finished, earlier);
            }
            record = record with
            {
                Settings = job.Settings with { Rounds = Math.Max(job.Settings.Rounds, earlier.Rounds.Count) },
            };
        }
        if (PlannedOutput.WouldReplace(folder.Ini, job.Config))
        {
            throw new InputException(job.Config, "the result would replace this file; choose another output folder");
        }
        if (!job.IsKnownToMatch)
        {
            folder.RefuseEditedResult();
        }
        return RunRounds(folder, record, earlier);
    }

    private static bool HasResult(TuningFolder folder, TuningRecord record) =>
        File.Exists(folder.Ini)
        && (record.Rounds[record.BestRound - 1].SparseWeights == 0 || File.Exists(folder.SparseWeights));

    // Growing the pool and fitting it each leave as much garbage as the pool is large, and what follows needs the room.
    private static void ReleaseMemory() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    private bool IsFinished(TuningRecord record) =>
        record.Stopped == StoppingRule.Converged
        || (record.Stopped is not null && record.Rounds.Count >= job.Settings.Rounds);

    // Keeps a finished tuning. Its ini may need new paths, if files have moved or an earlier release wrote absolute
    // ones.
    private TuningRecord Keep(TuningFolder folder, TuningRecord finished, TuningRecord stored)
    {
        TuningRound best = finished.Rounds[finished.BestRound - 1];
        if (job.IsKnownToMatch && best.Weights is not null)
        {
            tuned.RewriteResult(folder, best, Comment(best));
        }
        else if (!TunedFile.IsIntact(folder.Ini))
        {
            Notices.Warn($"{folder.Ini}: has been edited or replaced since it was tuned, and is left as it is");
        }
        if (finished.ToJson() != stored.ToJson())
        {
            finished.Write(folder.Record);
        }
        return finished;
    }

    private TuningRecord RunRounds(TuningFolder folder, TuningRecord record, TuningRecord? earlier)
    {
        TuningSettings settings = record.Settings!;
        rescorer = OpenRescorer();
        var decoder = new RoundDecoder(job, folder, tuned, source, references)
        {
            ListsDerivations = rescorer is not null,
        };
        IReadOnlyList<TuningRound> stored = earlier?.Rounds ?? [];
        // The weights of a last round are not those from which a longer tuning would have gone on.
        int finishedRounds = earlier?.Stopped is null ? 0 : stored.Count;
        IReadOnlyList<TuningRound> usable = finishedRounds > 0 ? [.. stored.SkipLast(1)] : stored;
        var weights = new Weighting(new NamedWeights([], tuned.StartingSparse));
        while (true)
        {
            int number = rounds.Count + 1;
            string? stop = StoppingRule.Reason(rounds, settings);
            TuningRound round = decoder.Decode(number, weights, withList: stop is null);
            bool isReused = round.DecodeSeconds == 0 && number <= stored.Count;
            rounds.Add(isReused ? round with { DecodeSeconds = stored[number - 1].DecodeSeconds } : round);
            weightsOfRounds.Add(weights);
            if (stop is not null)
            {
                return Finish(folder, record with { Rounds = [.. rounds], Stopped = stop });
            }
            var clock = Stopwatch.StartNew();
            bool isPooled = Pool(decoder);
            Weighting? reused = ReuseWeights(folder, usable, settings);
            weights = reused ?? NextWeights(isPooled, clock, settings);
            // While stored rounds are being reused, the folder keeps the result that it already has.
            if (reused is null && number >= finishedRounds)
            {
                usable = [];
                // The record comes first, so that a kill never leaves a finished one beside other weights.
                (record with { Rounds = [.. rounds] }).Write(folder.Record);
                WriteBest(folder);
            }
            Notices.Progress(rounds[^1].Describe());
        }
    }

    private TuningRecord Finish(TuningFolder folder, TuningRecord record)
    {
        WriteBest(folder);
        if (!job.KeepLists)
        {
            folder.DeleteLists();
        }
        record.Write(folder.Record);
        Notices.Progress(rounds[^1].Describe());
        return record;
    }

    private TuningRecord BareRecord() =>
        new(TuningRecord.CurrentVersion, [])
        {
            DecoderFlags = job.Decoder.Flags.Words,
            Decoder = Path.GetFileName(job.Decoder.Program),
        };

    private IEnumerable<string> FingerprintTexts()
    {
        // More rounds continue the same tuning.
        string settings = (BareRecord() with { Settings = job.Settings with { Rounds = 0 } }).ToJson();
        string[] textKey = job.Text is null ? [] : [job.Text.Key];
        return [settings, .. source.Lines, .. references.Lines, .. textKey];
    }

    private TuningRecord NewRecord() =>
        BareRecord() with
        {
            Config = Recorded(job.Config),
            Source = Recorded(job.Source),
            References = [.. job.References.Select(Recorded)],
            Settings = job.Settings,
            Fingerprint = Fingerprints.Of(ini, FingerprintTexts()),
        };

    // A folder that may be moved must not record any path outside itself.
    private string Recorded(string path)
    {
        if (job.Root is null || path == "-")
        {
            return path;
        }
        return RealPath.IsUnder(path, job.Root) ? RealPath.From(job.Output, path) : Path.GetFileName(path);
    }

    private SparseRescorer? OpenRescorer()
    {
        var format = InputFormat.Of(ini, job.Decoder.Flags.Words);
        IniFeature[] sparse = [.. TunedIni.SparseFeatures(ini.Copy())];
        if (sparse.Length == 0 || !format.IsText)
        {
            return null;
        }
        foreach (IniFeature feature in sparse)
        {
            // A feature without an explicit name would be numbered among these lines only, and so get a different name.
            feature["name"] = feature.Name;
        }
        FeatureSet features = FeatureSet.Open(sparse.Select(ini.LibraryLine), fallbackDirectory: ini.LibraryDirectory);
        return new SparseRescorer(features, source, format);
    }

    // Returns the next round's weights from an earlier run and restores their fit, or returns null if they must be
    // fitted.
    private Weighting? ReuseWeights(TuningFolder folder, IReadOnlyList<TuningRound> stored, TuningSettings settings)
    {
        if (stored.Count <= rounds.Count)
        {
            return null;
        }
        TuningRound fitted = rounds[^1] with { Fit = stored[rounds.Count - 1].Fit };
        bool isLastNext = StoppingRule.Reason([.. rounds[..^1], fitted], settings) is not null;
        Weighting? weights = isLastNext ? null : StoredWeights(folder, stored[rounds.Count]);
        if (weights is not null)
        {
            rounds[^1] = fitted;
        }
        return weights;
    }

    // Fits the next round's weights, and records the fit in the latest round.
    private Weighting NextWeights(bool isPooled, Stopwatch clock, TuningSettings settings)
    {
        (Weighting weights, RoundFit? fit) = Fit(isPooled, clock);
        rounds[^1] = rounds[^1] with { Fit = fit };
        bool isLastNext = StoppingRule.Reason(rounds, settings) is not null;
        return isLastNext ? LastRound.Weights(rounds, weightsOfRounds, weights, ini) : weights;
    }

    // Adds the latest round's n-best list to the pool, unless that round has diverged.
    private bool Pool(RoundDecoder decoder)
    {
        if (rounds.Count > 1 && TrustRegion.After(rounds[..^1]).HasDiverged(rounds[^1]))
        {
            return false;
        }
        decoder.UseList(rounds.Count, list => pool.AddNBest(list, references, rescorer));
        // A sentence that is still missing from the pool has an empty translation.
        pool.FillGaps(references);
        ReleaseMemory();
        if (optimizer is null)
        {
            // Only the first n-best list shows which weights are tuned.
            weightsOfRounds[0] = new Weighting(tuned.Start(pool.Layout));
            optimizer = new Optimizer(pool, weightsOfRounds[0].Named, job.Settings.Optimizer);
        }
        return true;
    }

    private (Weighting Weights, RoundFit? Fit) Fit(bool isPooled, Stopwatch clock)
    {
        (TuningRound start, double radius) = TrustRegion.After(rounds);
        Weighting from = weightsOfRounds[start.Round - 1];
        double? penalty = rounds
            .Skip(Optimizer.FirstFitToChoosePenalty - 1)
            .Select(round => round.Fit?.SparsePenalty)
            .OfType<double?>()
            .FirstOrDefault();
        OptimizerStep step = optimizer!.Step(new StepPlan(rounds.Count, from, start.LengthRatio, radius, penalty));
        CorpusScore before = pool.Choose(from.Named);
        CorpusScore after = pool.Choose(step.Weights.Named);
        ReleaseMemory();
        double seconds = Math.Round(clock.Elapsed.TotalSeconds, 2);
        var fit = new RoundFit(pool.Count, before.Bleu, after.Bleu, step.Trials, seconds, step.SparsePenalty)
        {
            ChrfBefore = before.Chrf,
            ChrfAfter = after.Chrf,
            FromRound = start.Round,
            Radius = radius,
            Distance = step.Taken?.Distance,
            IsClipped = step.Taken?.IsClipped ?? false,
            IsListDropped = !isPooled,
        };
        return (step.Weights, fit);
    }

    // Reads the weights of a stored round, or returns null if the folder no longer has them.
    private Weighting? StoredWeights(TuningFolder folder, TuningRound round)
    {
        string sparseFile = folder.OfRound(round.Round, "sparse");
        if (round.Weights is null || (round.SparseWeights > 0 && !File.Exists(sparseFile)))
        {
            return null;
        }
        NamedWeights dense = new TunedIni(tuned.WithDense(round)).Start(pool.Layout);
        return new Weighting(
            dense with
            {
                Sparse = round.SparseWeights > 0 ? WeightsFile.ReadSparse(sparseFile) : [],
            },
            round.PriorScales
        );
    }

    private void WriteBest(TuningFolder folder)
    {
        TuningRound best = rounds.MaxBy(round => round.Score)!;
        tuned.WriteResult(folder, weightsOfRounds[best.Round - 1].Named, Comment(best));
    }

    private string Comment(TuningRound best)
    {
        string comment =
            $"{TunedFile.CommentPrefix}: round {best.Round}, {best.DescribeScores()}. The settings are in {TuningRecord.FileName}.";
        IReadOnlyList<string> flags = job.Decoder.Flags.Words;
        return flags.Count == 0 ? comment : $"{comment}\nDecoder flags: {string.Join(' ', flags)}";
    }
}
