using Treeorder.Files;

namespace Treeorder.Corpus;

/// <summary>Collects evidence, line by line, on why an alignment file does not fit its text.</summary>
internal sealed class AlignmentDoctor
{
    private bool sawZero;
    private bool fitsShifted = true;
    private bool fitsExchanged = true;

    /// <summary>The likely cause of links outside their sentences, or null.</summary>
    public string? Diagnosis
    {
        get
        {
            if (!sawZero && fitsShifted)
            {
                return "the file seems to count from 1, and links must count from 0";
            }
            return fitsExchanged ? "source and target seem to be exchanged, and links must be source-target" : null;
        }
    }

    /// <summary>The diagnosis as the end of a message, or nothing.</summary>
    public string Hint => Diagnosis is null ? "" : $"; {Diagnosis}";

    /// <summary>Returns the first link that lies outside the sentence pair. The target's length may be unknown.</summary>
    public Link? Observe(ReadOnlySpan<Link> links, int sourceWords, int targetWords = int.MaxValue)
    {
        Link? outside = null;
        foreach (Link link in links)
        {
            sawZero |= link.Source == 0 || link.Target == 0;
            fitsShifted &= link.Source <= sourceWords && link.Target <= targetWords;
            fitsExchanged &= link.Target < sourceWords && link.Source < targetWords;
            if (link.Source >= sourceWords || link.Target >= targetWords)
            {
                outside ??= link;
            }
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
        return $"link {link} points past the {source.Count} words of the source{SpacedFormHint(source) ?? hint}";
    }

    /// <summary>The end of a message about a link outside these forms, if one of them holds a space.</summary>
    public static string? SpacedFormHint(IEnumerable<string> forms) =>
        forms.FirstOrDefault(form => form.Contains(' ')) is { } spaced
            ? $"; the form '{Quote.Short(spaced)}' holds a space and counts as one word"
            : null;
}
