namespace Treeorder.Structure.Fitting;

/// <summary>Follows the loss on the watched sentences, and decides what to keep, when to stop and whether anything was learnt.</summary>
/// <param name="untrained">The marks before the first step.</param>
/// <param name="checks">How many checks are planned.</param>
/// <param name="heldOut">Whether the sentences are kept out of training.</param>
internal sealed class Watch(Marks untrained, int checks, bool heldOut)
{
    // A coin puts half of all pairs of links in the wrong order.
    private const double NearChance = 0.45;

    // The loss wavers while the steps are large, so only a pause of a third of the plan counts as the end.
    private readonly int patience = Math.Max(3, checks / 3);
    private readonly double untrainedLoss = untrained.Loss;
    private Marks lowest = untrained;
    private int checksSinceLowest;

    /// <summary>The marks of the weights to keep.</summary>
    public Marks Kept { get; private set; } = untrained;

    public bool HasDiverged { get; private set; }

    public bool HasStalled => checksSinceLowest >= patience;

    /// <summary>Why the kept weights are of no use, or null.</summary>
    public string? Failure
    {
        get
        {
            bool improved = Kept.Loss < untrainedLoss;
            if (!improved && HasDiverged)
            {
                return "training diverged before it had learnt anything: its loss is not a number";
            }
            if (!improved)
            {
                return $"training learnt nothing: its loss never fell below the untrained {untrainedLoss:F4} a word; "
                    + "check that the links belong to these sentences, or give more of them";
            }
            CrossingCounts crossings = Kept.Crossings;
            if (heldOut && crossings.Left > NearChance * crossings.All)
            {
                return $"training learnt nothing: the model puts {100.0 * crossings.Left / crossings.All:F0}% of held-out "
                    + "pairs of links in the wrong order, and a coin 50%; check that the links belong to these sentences";
            }
            return null;
        }
    }

    /// <summary>
    /// Returns whether to keep the weights that earned these marks. Where the sentences cannot tell them from the
    /// best so far, the later win: they have seen more, in smaller steps.
    /// </summary>
    public bool Note(Marks marks)
    {
        checksSinceLowest++;
        if (!double.IsFinite(marks.Loss))
        {
            HasDiverged = true;
            return false;
        }
        if (marks.Loss < lowest.Loss)
        {
            lowest = marks;
            checksSinceLowest = 0;
        }
        if (marks.Loss >= untrainedLoss || marks.IsClearlyWorseThan(lowest))
        {
            return false;
        }
        Kept = marks;
        return true;
    }
}
