using Treeorder.Corpus;
using Treeorder.Features.Contract;
using Treeorder.Features.Parts;
using Treeorder.Syntax;

namespace Treeorder.Inspection.Statistics;

/// <summary>A related pair in a sentence of a corpus.</summary>
internal sealed record PairExample(Parse Parse, RelatedPair Pair, bool Swapped);

/// <summary>Finds sentences that show a swap feature at work.</summary>
internal static class PairExamples
{
    /// <summary>Null where the links do not decide: a word has none, or both start at the same target word.</summary>
    public static bool? Swaps(RelatedPair pair, int[] firstTargets) =>
        (firstTargets[pair.Left], firstTargets[pair.Right]) is (>= 0 and int left, >= 0 and int right) && left != right
            ? left > right
            : null;

    /// <summary>For each wanted stem, as SwapCounts names it, the first sentences in which the pair takes that order.</summary>
    public static Dictionary<(string Stem, bool Swapped), List<PairExample>> Find(
        IEnumerable<(Parse Parse, AlignedTree Aligned)> corpus,
        IEnumerable<(string Stem, bool Swapped)> wanted,
        int most
    )
    {
        Dictionary<(string Stem, bool Swapped), List<PairExample>> examples = wanted
            .Distinct()
            .ToDictionary(key => key, _ => new List<PairExample>());
        Dictionary<(ulong, bool), List<PairExample>> open = examples.ToDictionary(
            entry => (Atom.Key([.. entry.Key.Stem.Split('_').Select(part => new Atom(part))]), entry.Key.Swapped),
            entry => entry.Value
        );
        var buffer = new Atom[6];
        foreach ((Parse parse, AlignedTree aligned) in corpus.TakeWhile(_ => most > 0 && open.Count > 0))
        {
            var sentence = new SentenceContext(aligned.Tree, 0);
            int[] targets = Pharaoh.FirstTargets(parse.Count, aligned.Links);
            foreach (RelatedPair pair in RelatedPair.All(aligned.Tree))
            {
                for (int form = 0; form < RelatedPair.Forms && Swaps(pair, targets) is { } swapped; form++)
                {
                    (ulong, bool) key = (Atom.Key(pair.Name(sentence, form, swapped, buffer)[..^1]), swapped);
                    if (open.TryGetValue(key, out List<PairExample>? found) && found.LastOrDefault()?.Parse != parse)
                    {
                        found.Add(new PairExample(parse, pair, swapped));
                        _ = found.Count == most && open.Remove(key);
                    }
                }
            }
        }
        return examples;
    }
}
