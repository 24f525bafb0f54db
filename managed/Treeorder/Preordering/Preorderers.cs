using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Metrics;
using Treeorder.Preordering.Pairwise;
using Treeorder.Preordering.Rules;
using Treeorder.Preordering.Walk;
using Treeorder.Structure;
using Treeorder.Syntax;

namespace Treeorder.Preordering;

/// <summary>The settings for training a preorderer. Columns are those with which the corpus was read.</summary>
internal sealed record TrainingSettings(TreeColumns Columns, int Seed = 1, int Threads = 1)
{
    public RuleSettings Rules { get; init; } = RuleSettings.Default;
}

/// <summary>The kinds of preorderer. A new one needs a line here.</summary>
internal static class Preorderers
{
    private static readonly (
        string Kind,
        Func<IReadOnlyList<CorpusSentence>, TrainingSettings, IPreorderer> Train,
        Func<StoredModel, IPreorderer> Read
    )[] All =
    [
        (SwapModel.Kind, SwapPreorderer.Train, stored => new SwapPreorderer(SwapModel.Read(stored))),
        (PairwisePreorderer.Kind, PairwisePreorderer.Train, PairwisePreorderer.Read),
        (WalkPreorderer.Kind, WalkPreorderer.Train, WalkPreorderer.Read),
        (RulePreorderer.Kind, RulePreorderer.Train, RulePreorderer.Read),
    ];

    public static string[] Kinds => Array.ConvertAll(All, entry => entry.Kind);

    public static IPreorderer Train(string kind, IEnumerable<CorpusSentence> corpus, TrainingSettings settings) =>
        All.Single(entry => entry.Kind == kind).Train([.. corpus.Where(sentence => sentence.Count > 0)], settings);

    public static IPreorderer Load(string path) => ModelFile.Read(path, Read);

    /// <summary>
    /// Orders each sentence of a training corpus by a model that did not see it, as test text will be ordered. Copies
    /// of a sentence share a fold. A fold keeps its source order if the other folds have no links to learn from.
    /// </summary>
    public static int[][] OrderInFolds(
        string kind,
        IReadOnlyList<CorpusSentence> corpus,
        int folds,
        TrainingSettings settings,
        SearchSettings search
    )
    {
        int[] foldOf = FoldsOf(corpus, folds);
        int usedFolds = foldOf.Distinct().Count();
        int[][] orders = [.. corpus.Select(sentence => OrderMetrics.Identity(sentence.Count))];
        int together = Math.Min(folds, settings.Threads);
        TrainingSettings each = settings with { Threads = settings.Threads / together };
        using var meter = Meter.Start("ordering folds", usedFolds);
        Parallel.For(0, usedFolds, new ParallelOptions { MaxDegreeOfParallelism = together }, fold =>
        {
            CorpusSentence[] others = [.. corpus.Where((_, i) => foldOf[i] != fold)];
            if (Array.Exists(others, sentence => sentence.Links.Length > 0))
            {
                using IDisposable quiet = Notices.HideProgress();
                IPreorderer model = Meter.InPart($"fold {fold + 1} of {folds}", () => Train(kind, others, each));
                Parallel.ForEach(
                    Enumerable.Range(0, corpus.Count).Where(i => foldOf[i] == fold && corpus[i].Count > 0),
                    new ParallelOptions { MaxDegreeOfParallelism = each.Threads },
                    i => orders[i] = model.Order(corpus[i], search)
                );
            }
            meter.Advance();
            Notices.Progress($"ordered fold {fold + 1} of {folds}");
        });
        return orders;
    }

    /// <summary>The crossing pairs of links in some sentences, before and after a model orders them.</summary>
    public static (long Before, long After) Crossings(IPreorderer model, IEnumerable<CorpusSentence> sentences)
    {
        long before = 0;
        long after = 0;
        foreach (CorpusSentence sentence in sentences)
        {
            before += OrderMetrics.Crossings(sentence.Links, OrderMetrics.Identity(sentence.Count));
            after += OrderMetrics.Crossings(sentence.Links, model.Order(sentence, SearchSettings.Default));
        }
        return (before, after);
    }

    private static IPreorderer Read(StoredModel stored)
    {
        if (Array.Find(All, entry => entry.Kind == stored.Kind).Read is not { } read)
        {
            string kinds = string.Join(", ", Kinds);
            throw new InputException(
                stored.Path,
                $"this is a {Quote.Short(stored.Kind)} model, and preordering needs one of: {kinds}"
            );
        }
        return read(stored);
    }

    /// <summary>Assigns distinct sentences to the folds in rotation.</summary>
    private static int[] FoldsOf(IReadOnlyList<CorpusSentence> corpus, int folds)
    {
        Dictionary<ulong, int> foldOfText = [];
        int[] foldOf = new int[corpus.Count];
        for (int i = 0; i < corpus.Count; i++)
        {
            ulong text = Hashing.Of(string.Join(' ', corpus[i].Tree.Words));
            foldOfText.TryAdd(text, foldOfText.Count % folds);
            foldOf[i] = foldOfText[text];
        }
        return foldOf;
    }
}
