using Treeorder.Decoding;
using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Tuning;

/// <summary>
/// Finds the cheapest search whose translations score as well as those of a search without any limit. It compares
/// model scores, since on a few hundred sentences they are far steadier than BLEU.
/// </summary>
/// <param name="ini">A tuned system. Untuned weights agree more with the guide, and so hide its errors.</param>
/// <param name="decoder">The decoder, with the flags that will be used to translate.</param>
/// <param name="nextTo">Scratch files are written next to this file, so a cluster's nodes must be able to see its folder.</param>
/// <param name="root">Files under this folder are named by relative paths.</param>
internal sealed class SearchSelection(MosesIni ini, Decoder decoder, string nextTo, string? root = null)
{
    /// <summary>The guide width to tune with. With a narrower guide, the weights would come to rely on the guide's pruning.</summary>
    public const int TuningWidth = 10;

    private const int SampleWords = 15_000;

    // Longer sentences are left out, since without a distortion limit the time grows with the cube of the length.
    private const int MaxSentenceWords = 80;

    private static readonly int[] Widths = [4, 6, TuningWidth, 16, 24];

    /// <summary>The first search whose error is negligible, in the order of their cost.</summary>
    /// <param name="own">The system's search, whose distortion limit is tried when no width is good enough.</param>
    /// <param name="measure">Gives a search's error against one without any limit.</param>
    /// <param name="keepsLimit">
    /// Whether a flag of the user's sets the limit, so that no ini can lift it. If no search is good enough, the one
    /// with the least error is then chosen.
    /// </param>
    public static SearchSpace Cheapest(SearchSpace own, Func<SearchSpace, SearchError> measure, bool keepsLimit = false)
    {
        int?[] widths = [.. Widths, null];
        List<(SearchSpace Search, double Error)> rejected = [];
        foreach (SearchSpace search in widths.Select(width => own with { GuideWidth = width }))
        {
            SearchError error = search == SearchSpace.Unlimited ? default : measure(search);
            if (error.IsNegligible)
            {
                return search;
            }
            rejected.Add((search, error.Mean));
        }
        return keepsLimit ? rejected.MinBy(tried => tried.Error).Search : SearchSpace.Unlimited;
    }

    /// <summary>Decodes a sample of the text once without limits, and once for each search that it tries.</summary>
    public SearchSpace Choose(SourceText text)
    {
        (SourceText sample, int words) = Sample(text);
        double norm = WeightLayout.NormOf(ini);
        double?[] reference = Meter.InPart("without limits", () => ModelScores(SearchSpace.Unlimited, sample));
        return Cheapest(SearchSpace.Of(ini, decoder.Flags), Measure, decoder.Flags.Has(SettingNames.DistortionLimit));

        SearchError Measure(SearchSpace search)
        {
            var error = SearchError.Of(ModelScores(search, sample), reference, words, norm);
            string verdict = error.IsNegligible ? "small enough" : "too large";
            Notices.Progress($"search error with {search}: {error.Mean:F2} ± {error.StandardError:F2}, {verdict}");
            return error;
        }
    }

    // Takes evenly spaced lines, so that every document of the text is represented.
    private (SourceText Sample, int Words) Sample(SourceText text)
    {
        var format = InputFormat.Of(ini, decoder.Flags.Words);
        (string Text, int Words)[] lines =
        [
            .. text
                .Lines.Select((line, index) => (Text: line, Words: text.Parse(index, format).Words.Length))
                .Where(line => line.Words > 0),
        ];
        if (Array.Exists(lines, line => line.Words <= MaxSentenceWords))
        {
            lines = Array.FindAll(lines, line => line.Words <= MaxSentenceWords);
        }
        double step = Math.Max(1, lines.Sum(line => (double)line.Words) / SampleWords);
        int count = Math.Max(1, (int)(lines.Length / step));
        (string Text, int Words)[] chosen = [.. Enumerable.Range(0, count).Select(index => lines[(int)(index * step)])];
        return (text with { Lines = [.. chosen.Select(line => line.Text)] }, chosen.Sum(line => line.Words));
    }

    private double?[] ModelScores(SearchSpace search, SourceText sample)
    {
        using var scratch = Temporary.NextTo(nextTo);
        Directory.CreateDirectory(scratch.Path);
        string config = Path.Combine(scratch.Path, "moses.ini");
        string list = Path.Combine(scratch.Path, "nbest");
        MosesIni copy = ini.Copy();
        search.ApplyTo(copy);
        copy.Write(config, root: root);
        // A flag would override the limit that is to be tried.
        Decoder withoutLimit = decoder with { Flags = new([.. decoder.Flags.Without(SettingNames.DistortionLimit)]) };
        withoutLimit.Decode(config, sample, Path.Combine(scratch.Path, "out"), new NBestRequest(list, Size: 1));

        double?[] scores = new double?[sample.Lines.Length];
        using var reader = new NBestReader(list, denseNames: ini.Features.Select(feature => feature.Name));
        while (reader.Read())
        {
            if (reader.Sentence >= scores.Length)
            {
                throw reader.Error($"the decoder was given only {scores.Length} sentences");
            }
            scores[reader.Sentence] ??= reader.Total;
        }
        return scores;
    }
}
