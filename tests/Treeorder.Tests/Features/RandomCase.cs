using Treeorder.Corpus;
using Treeorder.Features;
using Treeorder.Syntax;

namespace Treeorder.Tests.Features;

/// <summary>A seeded random tree, and random translations of it.</summary>
internal sealed class RandomCase
{
    public RandomCase(int seed, int words, bool flat = false)
    {
        Random = new Random(seed);
        Parse = Trees.Parse(flat ? FlatText(words) : Trees.RandomText(Random, words));
        Tree = Parse.ToTree(TreeColumns.Default);
    }

    /// <summary>Seeds and lengths, on both sides of each 64-word block.</summary>
    public static TheoryData<int, int> All
    {
        get
        {
            var data = new TheoryData<int, int>();
            foreach (
                (int seed, int words) in Enumerable.Range(1, 14).Concat([30, 32, 33, 63, 64, 65, 129, 300]).Index()
            )
            {
                data.Add(seed, words);
            }
            return data;
        }
    }

    public Random Random { get; }
    public Parse Parse { get; }
    public DependencyTree Tree { get; }

    public DerivationStep[] Steps()
    {
        var steps = new List<DerivationStep>();
        for (int start = 0; start < Tree.Count; start = steps[^1].End + 1)
        {
            int length = Math.Min(1 + Random.Next(4), Tree.Count - start);
            steps.Add(
                new DerivationStep(
                    start,
                    start + length - 1,
                    [
                        .. Enumerable
                            .Range(0, Random.Next(length + 2))
                            .Select(_ => new Link(Random.Next(length), Random.Next(4))),
                    ]
                )
            );
        }
        DerivationStep[] order = [.. steps];
        // Shuffling short stretches only keeps the adjacent steps that real translations have.
        int stretch = Random.Next(2) == 0 ? order.Length : 3;
        for (int start = 0; start < order.Length; start += stretch)
        {
            Random.Shuffle(order.AsSpan(start, Math.Min(stretch, order.Length - start)));
        }
        return order;
    }

    public Dictionary<string, float> Weights(IEnumerable<string> names) =>
        names.Distinct().ToDictionary(name => name, _ => Random.NextSingle() - 0.5f);

    /// <summary>Most words hang under the first, and a few under any earlier word.</summary>
    private string FlatText(int words)
    {
        string Word(int position)
        {
            int head = Random.Next(4) == 0 ? Random.Next(position + 1) : Math.Min(position, 1);
            return $"w|T{Random.Next(4)}|{head}|{(head == 0 ? "root" : $"l{Random.Next(4)}")}";
        }
        return string.Join(' ', Enumerable.Range(0, words).Select(Word));
    }
}
