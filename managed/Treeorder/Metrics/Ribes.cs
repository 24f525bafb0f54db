namespace Treeorder.Metrics;

/// <summary>RIBES (Isozaki and others, 2010): Kendall's tau over aligned words, damped by precision and brevity.</summary>
internal static class Ribes
{
    private const double PrecisionPower = 0.25,
        BrevityPower = 0.10;

    /// <summary>From 0 to 100.</summary>
    public static double Score(string[] hypothesis, string[] reference)
    {
        int[] places = Align(hypothesis, reference);
        if (places.Length < (reference.Length == 1 ? 1 : 2))
        {
            return 0;
        }
        int ascending = places.Select((place, i) => places.Take(i).Count(earlier => earlier < place)).Sum();
        double order = places.Length == 1 ? 1 : ascending / (places.Length * (places.Length - 1) / 2.0);
        double brevity = Math.Exp(Math.Min(0, 1 - ((double)reference.Length / hypothesis.Length)));
        return 100
            * order
            * Math.Pow((double)places.Length / hypothesis.Length, PrecisionPower)
            * Math.Pow(brevity, BrevityPower);
    }

    /// <summary>Where each word stands in the reference, told by the shortest context that is unique on both sides; left context wins ties.</summary>
    public static int[] Align(string[] hypothesis, string[] reference)
    {
        (int Context, int Place)[] left = ByLeftContext(hypothesis, reference);
        (int Context, int Place)[] right = ByLeftContext(
            [.. Enumerable.Reverse(hypothesis)],
            [.. Enumerable.Reverse(reference)]
        );
        return
        [
            .. left.Zip(Enumerable.Reverse(right))
                .Where(pair => Math.Min(pair.First.Context, pair.Second.Context) < int.MaxValue)
                .Select(pair =>
                    pair.First.Context <= pair.Second.Context
                        ? pair.First.Place
                        : reference.Length - 1 - pair.Second.Place
                ),
        ];
    }

    // A context is unique once it outgrows every rival match, so match lengths settle it in quadratic time.
    private static (int Context, int Place)[] ByLeftContext(string[] hypothesis, string[] reference)
    {
        int[] inReference = new int[reference.Length],
            inHypothesis = new int[hypothesis.Length];
        var found = new (int, int)[hypothesis.Length];
        for (int i = 0; i < hypothesis.Length; i++)
        {
            ExtendMatches(inReference, reference, hypothesis[i]);
            ExtendMatches(inHypothesis, hypothesis, hypothesis[i]);
            int longest = inReference.DefaultIfEmpty().Max(),
                place = Array.IndexOf(inReference, longest);
            int rival = Math.Max(MaxExcept(inReference, place), MaxExcept(inHypothesis, i));
            found[i] = (longest > rival ? rival : int.MaxValue, place);
        }
        return found;
    }

    private static void ExtendMatches(int[] lengths, string[] words, string word)
    {
        for (int j = words.Length - 1; j >= 0; j--)
        {
            lengths[j] =
                words[j] != word ? 0
                : j == 0 ? 1
                : lengths[j - 1] + 1;
        }
    }

    private static int MaxExcept(int[] values, int skipped)
    {
        int most = 0;
        for (int i = 0; i < values.Length; i++)
        {
            most = i == skipped ? most : Math.Max(most, values[i]);
        }
        return most;
    }
}
