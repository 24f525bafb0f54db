namespace Treeorder.Metrics;

/// <summary>Which of a sentence's references gives the length for BLEU's brevity penalty.</summary>
internal enum ReferenceLength
{
    /// <summary>The one nearest to the translation's length, and of two the shorter, as in multi-bleu.perl.</summary>
    Closest,

    /// <summary>As in NIST's mteval-v11b.</summary>
    Shortest,
}
