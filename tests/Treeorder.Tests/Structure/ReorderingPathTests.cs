using Treeorder.Corpus;
using Treeorder.Structure;

namespace Treeorder.Tests.Structure;

public class ReorderingPathTests
{
    // Elming and Haulrich's first example: both neighbours meet "last" at "act", and "act" has the shorter way up.
    [Fact]
    public void ATieGoesToTheNeighbourNearerTheCommonAncestor() =>
        Assert.Equal([2, 3, 0, 1], Path("year|N|4|nmod 's|POS|1|case last|A|4|amod act|N|0|root", "0-1 1-2 3-0"));

    // Their second: the whole path to "of" is shorter, but the noun is itself the ancestor of "which".
    [Fact]
    public void ANounJoinsItsRelativeClauseAndNotItsPreposition() =>
        Assert.Equal(
            [1, 2, 3, 4, 0],
            Path("of|P|0|root books|N|1|pobj which|W|5|obj we|N|5|nsubj read|V|2|rcmod", "0-3 2-0 3-1 4-2")
        );

    [Theory]
    [InlineData("a|N|0|root b|N|1|dep c|N|0|root", "0-1 2-0", new[] { 2, 0, 1 })]
    [InlineData("a|N|2|dep b|N|0|root c|N|2|dep", "0-1 2-0", new[] { 1, 2, 0 })]
    [InlineData("a|N|2|dep b|N|0|root c|N|2|dep", "0-0 0-3 1-2 2-1", new[] { 0, 2, 1 })]
    [InlineData("a|N|2|dep b|N|0|root c|N|2|dep", "", new[] { 0, 1, 2 })]
    public void WordsTakeTheirFirstLinkOrJoinANeighbour(string tree, string links, int[] expected) =>
        Assert.Equal(expected, Path(tree, links));

    [Fact]
    public void EveryPathIsAPermutationThatFollowsTheLinks()
    {
        var random = new Random(1);
        for (int words = 1; words < 300; words += 1 + (words / 8))
        {
            Link[] links =
            [
                .. Enumerable.Range(0, words).Select(_ => new Link(random.Next(words), random.Next(words))),
            ];
            int[] path = ReorderingPath.Extract(Trees.Random(random, words), links),
                targets = Pharaoh.FirstTargets(words, links);
            Assert.Equal(Enumerable.Range(0, words), path.Order());
            Assert.Equal(
                targets.Where(target => target >= 0).Order(),
                path.Select(word => targets[word]).Where(target => target >= 0)
            );
        }
    }

    private static int[] Path(string tree, string links) =>
        ReorderingPath.Extract(Trees.Of(tree), Pharaoh.Parse(links, cause => new InputException(cause)));
}
