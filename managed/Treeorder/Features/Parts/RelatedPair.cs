using Treeorder.Features.Contract;
using Treeorder.Syntax;

namespace Treeorder.Features.Parts;

/// <summary>A head with its child, or two siblings with the left one first.</summary>
internal readonly record struct RelatedPair(int First, int Second, bool IsSibling)
{
    /// <summary>Each word by its label or by its tag.</summary>
    public const int Forms = 4;

    private static readonly Atom[] FormNames = [new("LL"), new("TT"), new("LT"), new("TL")];
    private static readonly Atom HeadChild = new("hc"),
        Siblings = new("sib"),
        HeadLeft = new("left"),
        HeadRight = new("right");
    private static readonly Atom InOrder = new("io"),
        Swapped = new("sw");

    public int Left => Math.Min(First, Second);
    public int Right => Math.Max(First, Second);

    /// <summary>Several roots are siblings of each other.</summary>
    public static RelatedPair[] All(DependencyTree tree)
    {
        var pairs = new List<RelatedPair>();
        for (int head = -1; head < tree.Count; head++)
        {
            ReadOnlySpan<int> children = tree.Children(head);
            for (int i = 0; i < children.Length; i++)
            {
                if (head >= 0)
                {
                    pairs.Add(new RelatedPair(head, children[i], IsSibling: false));
                }
                foreach (int sibling in children[(i + 1)..])
                {
                    pairs.Add(new RelatedPair(children[i], sibling, IsSibling: true));
                }
            }
        }
        return [.. pairs];
    }

    /// <summary>Writes a name such as hc_LL_root_obj_left_sw or sib_TT_NN_IN_io into a buffer of six parts.</summary>
    public ReadOnlySpan<Atom> Name(SentenceContext sentence, int form, bool swapped, Span<Atom> parts)
    {
        parts[0] = IsSibling ? Siblings : HeadChild;
        parts[1] = FormNames[form];
        parts[2] = (form is 0 or 2 ? sentence.Labels : sentence.Tags)[First];
        parts[3] = (form is 0 or 3 ? sentence.Labels : sentence.Tags)[Second];
        parts[4] = First < Second ? HeadLeft : HeadRight;
        int length = IsSibling ? 5 : 6;
        parts[length - 1] = swapped ? Swapped : InOrder;
        return parts[..length];
    }
}
