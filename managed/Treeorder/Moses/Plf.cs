using System.Globalization;
using System.Text;
using Treeorder.Files;

namespace Treeorder.Moses;

/// <summary>Writes word lattices in the format that Moses reads with -inputtype 2.</summary>
internal static class Plf
{
    /// <summary>With positions, each edge also tells where its word stood in the source, as "pos=N".</summary>
    public static string Format(Lattice lattice, IReadOnlyList<string> words, bool positions)
    {
        string[] quoted =
        [
            .. words.Select(word =>
                word.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", @"\'", StringComparison.Ordinal)
            ),
        ];
        var text = new StringBuilder("(");
        foreach ((int node, LatticeEdge[] edges) in lattice.Nodes.Index())
        {
            text.Append('(');
            foreach (LatticeEdge edge in edges)
            {
                text.Append(
                    CultureInfo.InvariantCulture,
                    $"('{quoted[edge.Word]}',{Numbers.Format(edge.Probability, "G6")},"
                );
                if (positions)
                {
                    text.Append(CultureInfo.InvariantCulture, $"pos={edge.Word},");
                }
                text.Append(CultureInfo.InvariantCulture, $"{edge.To - node}),");
            }
            text.Append("),");
        }
        return text.Append(')').ToString();
    }
}
