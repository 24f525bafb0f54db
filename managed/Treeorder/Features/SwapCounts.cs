using Treeorder.Corpus;
using Treeorder.Features.Contract;
using Treeorder.Features.Parts;

namespace Treeorder.Features;

/// <summary>How often a corpus keeps and swaps each kind of related pair.</summary>
internal sealed class SwapCounts
{
    /// <summary>By the name of a swap feature without its own name and its order, as in hc_LL_root_obj_left.</summary>
    public Dictionary<string, (int InOrder, int Swapped)> ByStem { get; } = [];

    /// <summary>A pair counts where its words are linked to different first target words.</summary>
    public static SwapCounts Of(IEnumerable<AlignedTree> corpus)
    {
        var counts = new Dictionary<ulong, (string Stem, int InOrder, int Swapped)>();
        var buffer = new Atom[6];
        foreach (AlignedTree item in corpus)
        {
            var sentence = new SentenceContext(item.Tree, 0);
            int[] targets = Pharaoh.FirstTargets(item.Tree.Count, item.Links);
            foreach (RelatedPair pair in RelatedPair.All(item.Tree))
            {
                int left = targets[pair.Left],
                    right = targets[pair.Right];
                for (int form = 0; form < RelatedPair.Forms && left >= 0 && right >= 0 && left != right; form++)
                {
                    ReadOnlySpan<Atom> parts = pair.Name(sentence, form, swapped: false, buffer)[..^1];
                    ulong key = Atom.Key(parts);
                    (string stem, int kept, int swapped) = counts.TryGetValue(key, out var known)
                        ? known
                        : (string.Join('_', parts.ToArray().Select(part => part.Text)), 0, 0);
                    counts[key] = left < right ? (stem, kept + 1, swapped) : (stem, kept, swapped + 1);
                }
            }
        }
        var result = new SwapCounts();
        foreach ((string stem, int kept, int swapped) in counts.Values)
        {
            result.ByStem[stem] = (kept, swapped);
        }
        return result;
    }

    /// <summary>
    /// Weights for the DependencySwap feature of that name. The rarer order of a pair pays the gap between the two
    /// orders' smoothed shares, averaged over the four forms, so a pair scores between -1 and 0.
    /// </summary>
    public Dictionary<string, double> StartingWeights(string feature, int leastCount = 5) =>
        ByStem
            .Where(entry =>
                entry.Value.InOrder + entry.Value.Swapped >= leastCount && entry.Value.InOrder != entry.Value.Swapped
            )
            .ToDictionary(
                entry => $"{feature}_{entry.Key}_{(entry.Value.InOrder < entry.Value.Swapped ? "io" : "sw")}",
                entry =>
                    -Math.Abs(entry.Value.InOrder - entry.Value.Swapped)
                    / (entry.Value.InOrder + entry.Value.Swapped + 4.0)
                    / RelatedPair.Forms
            );
}
