namespace Treeorder.Corpus;

/// <summary>A link of a word alignment. Positions count from 0.</summary>
public readonly record struct Link(int Source, int Target)
{
    /// <summary>The link in Pharaoh format, such as 3-1.</summary>
    public override string ToString() => $"{Source}-{Target}";

    /// <summary>The order in which a sentence's links are kept and written: by source word, and then by target word.</summary>
    internal static int Compare(Link first, Link second) =>
        first.Source != second.Source ? first.Source - second.Source : first.Target - second.Target;
}
