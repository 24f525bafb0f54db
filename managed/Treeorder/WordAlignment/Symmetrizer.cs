using Treeorder.Corpus;

namespace Treeorder.WordAlignment;

/// <summary>How the two directions become one set of links. The names are Moses'.</summary>
internal enum Symmetrization
{
    GrowDiagFinalAnd,
    GrowDiagFinal,
    GrowDiag,
    Intersection,
    Union,

    /// <summary>At most one link for each target word.</summary>
    Forward,

    /// <summary>At most one link for each source word.</summary>
    Reverse,
}

/// <summary>Joins the links of the two directions.</summary>
internal sealed class Symmetrizer
{
    private readonly int[] sourceOf;
    private readonly int[] targetOf;
    private readonly bool[] isSourceLinked;
    private readonly bool[] isTargetLinked;
    private readonly List<Link> links = [];

    private Symmetrizer(int[] sourceOf, int[] targetOf)
    {
        this.sourceOf = sourceOf;
        this.targetOf = targetOf;
        isSourceLinked = new bool[targetOf.Length];
        isTargetLinked = new bool[sourceOf.Length];
    }

    // Neighbours in the same row or column come before the diagonal ones.
    private static ReadOnlySpan<int> SourceSteps => [-1, 0, 1, 0, -1, -1, 1, 1];
    private static ReadOnlySpan<int> TargetSteps => [0, -1, 0, 1, -1, 1, -1, 1];

    /// <summary>Takes each target word's source position and each source word's target position, or -1.</summary>
    public static Link[] Join(int[] sourceOf, int[] targetOf, Symmetrization method)
    {
        Link[] forward = [.. sourceOf.Select((i, j) => new Link(i, j)).Where(link => link.Source >= 0)];
        Link[] reverse = [.. targetOf.Select((j, i) => new Link(i, j)).Where(link => link.Target >= 0)];
        Link[] links = method switch
        {
            Symmetrization.Forward => forward,
            Symmetrization.Reverse => reverse,
            Symmetrization.Union => [.. forward.Union(reverse)],
            _ => new Symmetrizer(sourceOf, targetOf).Grow(forward, reverse, method),
        };
        Array.Sort(links, Link.Compare);
        return links;
    }

    private Link[] Grow(Link[] forward, Link[] reverse, Symmetrization method)
    {
        foreach (Link link in reverse.Where(link => sourceOf[link.Target] == link.Source))
        {
            Add(link);
        }
        if (method != Symmetrization.Intersection)
        {
            AddNeighbours();
        }
        if (method is Symmetrization.GrowDiagFinal or Symmetrization.GrowDiagFinalAnd)
        {
            int needed = method == Symmetrization.GrowDiagFinalAnd ? 2 : 1;
            foreach (Link link in forward.Concat(reverse).Where(link => UnlinkedWords(link) >= needed))
            {
                Add(link);
            }
        }
        return [.. links];
    }

    // The list grows as it is walked, so the neighbours of new links are reached too.
    private void AddNeighbours()
    {
        for (int k = 0; k < links.Count; k++)
        {
            for (int step = 0; step < SourceSteps.Length; step++)
            {
                var neighbour = new Link(links[k].Source + SourceSteps[step], links[k].Target + TargetSteps[step]);
                if (IsInUnion(neighbour) && UnlinkedWords(neighbour) > 0)
                {
                    Add(neighbour);
                }
            }
        }
    }

    private bool IsInUnion(Link link) =>
        (uint)link.Source < targetOf.Length
        && (uint)link.Target < sourceOf.Length
        && (targetOf[link.Source] == link.Target || sourceOf[link.Target] == link.Source);

    private int UnlinkedWords(Link link) =>
        (isSourceLinked[link.Source] ? 0 : 1) + (isTargetLinked[link.Target] ? 0 : 1);

    private void Add(Link link)
    {
        links.Add(link);
        isSourceLinked[link.Source] = true;
        isTargetLinked[link.Target] = true;
    }
}
