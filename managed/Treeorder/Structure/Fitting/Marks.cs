namespace Treeorder.Structure.Fitting;

/// <summary>How a model does on some sentences, with the loss of each.</summary>
internal sealed record Marks(double[] Losses, int Words, CrossingCounts Crossings)
{
    // Chance gives a gap of so many standard errors once in forty times.
    private const double ClearGap = 2;

    /// <summary>By the word.</summary>
    public double Loss => Losses.Sum() / Words;

    /// <summary>Compares the two sentence by sentence.</summary>
    public bool IsClearlyWorseThan(Marks other)
    {
        double[] gaps = [.. Losses.Zip(other.Losses, (ours, theirs) => ours - theirs)];
        double mean = gaps.Average();
        double variance = gaps.Average(gap => (gap - mean) * (gap - mean));
        return mean > ClearGap * Math.Sqrt(variance / gaps.Length);
    }
}
