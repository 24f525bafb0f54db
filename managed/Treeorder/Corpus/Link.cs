namespace Treeorder.Corpus;

/// <summary>A link of a word alignment. Positions count from 0.</summary>
public readonly record struct Link(int Source, int Target)
{
    public override string ToString() => $"{Source}-{Target}";
}
