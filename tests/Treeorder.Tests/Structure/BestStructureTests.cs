using Treeorder.Structure;

namespace Treeorder.Tests.Structure;

public class BestStructureTests
{
    public static TheoryData<int> Sizes => [1, 2, 3, 4, 5];

    [Theory, MemberData(nameof(Sizes))]
    public void ChuLiuEdmondsEqualsBruteForce(int words)
    {
        int[][] trees = [.. Sequences(words, -1, words).Where(IsTree)];
        foreach (EdgeMatrix edges in Matrices(words))
        {
            float Score(int[] heads) => heads.Select((head, word) => edges[head, word]).Sum();
            int[] best = Arborescence.Best(edges);
            Assert.True(IsTree(best));
            Assert.Equal(trees.Max(Score), Score(best), 1e-5);
        }
    }

    [Theory, MemberData(nameof(Sizes))]
    public void BestPathsEqualBruteForce(int words)
    {
        int[][] paths = [.. Sequences(words, 0, words).Where(path => path.Distinct().Count() == words)];
        foreach (EdgeMatrix edges in Matrices(words))
        {
            Assert.Equal(paths.Max(edges.Score), edges.Score(OrderSearch.BestPath(edges)), 1e-5);
            Assert.Equal(paths.MaxBy(edges.Score), paths.MaxBy(edges.BelowBest().Score));
            Assert.Equal(
                paths.OrderByDescending(edges.Score).Take(3),
                OrderSearch.Best(new float[words * words], edges.BelowBest(), 1, 120, 3).Select(found => found.Order)
            );
        }
    }

    [Fact]
    public void AttachmentCountsNonMonotoneEdgesApart()
    {
        var score = new AttachmentScore();
        score.Add(AttachmentScore.Predecessors([0, 2, 3, 1]), AttachmentScore.Predecessors([0, 2, 1, 3]));
        Assert.Equal((4, 2, 50.0, 50.0), (score.Edges, score.NonMonotoneEdges, score.All, score.NonMonotone));
    }

    private static IEnumerable<EdgeMatrix> Matrices(int words) =>
        Enumerable
            .Range(0, 30)
            .Select(seed =>
            {
                var random = new Random(seed);
                var edges = new EdgeMatrix(words);
                for (int cell = 0; cell < (words + 1) * words; cell++)
                {
                    edges[(cell / words) - 1, cell % words] = random.NextSingle();
                }
                return edges;
            });

    private static IEnumerable<int[]> Sequences(int length, int least, int limit) =>
        length == 0
            ?
            [
                [],
            ]
            : Sequences(length - 1, least, limit)
                .SelectMany(start => Enumerable.Range(least, limit - least).Select(last => (int[])[.. start, last]));

    private static bool IsTree(int[] heads) =>
        Enumerable.Range(0, heads.Length).All(word => heads.Aggregate(word, (at, _) => at < 0 ? at : heads[at]) < 0);
}
