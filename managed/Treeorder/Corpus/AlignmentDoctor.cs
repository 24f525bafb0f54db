using Treeorder.Files;

namespace Treeorder.Corpus;

/// <summary>Collects evidence, line by line, on why an alignment file does not fit its text.</summary>
internal sealed class AlignmentDoctor
{
    private bool sawZero;
    private bool fitsShifted = true;
    private bool fitsExchanged = true;

    public string Hint =>
        !sawZero && fitsShifted ? "; the file seems to count from 1, and links must count from 0"
        : fitsExchanged ? "; source and target seem to be exchanged, and links must be source-target"
        : "";

    /// <summary>Returns the first link that lies outside the sentence pair. The target's length may be unknown.</summary>
    public Link? Observe(ReadOnlySpan<Link> links, int sourceWords, int targetWords = int.MaxValue)
    {
        Link? outside = null;
        foreach (Link link in links)
        {
            sawZero |= link.Source == 0 || link.Target == 0;
            fitsShifted &= link.Source <= sourceWords && link.Target <= targetWords;
            fitsExchanged &= link.Target < sourceWords && link.Source < targetWords;
            outside ??= link.Source >= sourceWords || link.Target >= targetWords ? link : null;
        }
        return outside;
    }

    /// <summary>Why a link does not fit its sentence pair. A form with a space is a likelier cause than the hint.</summary>
    public static string Outside(Link link, IReadOnlyList<string> source, int? targetWords, string hint)
    {
        if (link.Source < source.Count)
        {
            return $"link {link} points past the {targetWords} words of the target{hint}";
        }
        string? spaced = source.FirstOrDefault(form => form.Contains(' '));
        return $"link {link} points past the {source.Count} words of the source"
            + (spaced is null ? hint : $"; the form '{Quote.Short(spaced)}' holds a space and counts as one word");
    }
}
