using System.Runtime.CompilerServices;

namespace Treeorder.Metrics;

/// <summary>
/// The counts behind BLEU-4, which add up over sentences: matches and total for each order, then the
/// reference length. That is the order of Moses' scores.dat.
/// </summary>
[InlineArray(Size)]
internal struct BleuStats
{
    public const int Orders = 4,
        Size = (2 * Orders) + 1;

    private int first;

    public readonly int Length => this[1];

    public readonly int ReferenceLength => this[Size - 1];

    public readonly double LengthRatio => ReferenceLength == 0 ? 0 : (double)Length / ReferenceLength;

    public readonly double BrevityPenalty =>
        Length == 0 ? 0 : Math.Exp(Math.Min(0, 1 - ((double)ReferenceLength / Length)));

    /// <summary>From 0 to 100, unsmoothed: an order without a match gives 0.</summary>
    public readonly double Bleu =>
        100 * BrevityPenalty * Math.Sqrt(Math.Sqrt(Precision(1) * Precision(2) * Precision(3) * Precision(4)));

    public static BleuStats Sum(IEnumerable<BleuStats> sentences)
    {
        BleuStats sum = default;
        foreach (BleuStats sentence in sentences)
        {
            sum.Add(sentence);
        }
        return sum;
    }

    /// <summary>Orders count from 1.</summary>
    public readonly int Matches(int order) => this[2 * (order - 1)];

    public readonly int Total(int order) => this[(2 * order) - 1];

    public readonly double Precision(int order) => Total(order) == 0 ? 0 : (double)Matches(order) / Total(order);

    public void Add(in BleuStats other, int times = 1)
    {
        for (int i = 0; i < Size; i++)
        {
            this[i] += times * other[i];
        }
    }
}
