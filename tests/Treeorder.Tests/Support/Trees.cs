using Treeorder.Files;
using Treeorder.Syntax;

namespace Treeorder.Tests.Support;

/// <summary>Trees for tests, written as "form|TAG|head|label ..." with heads from 1.</summary>
internal static class Trees
{
    public static string ToConllu(string words) =>
        string.Concat(
            words
                .Split(' ')
                .Select(word => word.Split('|'))
                .Select((parts, i) => $"{i + 1}\t{parts[0]}\t_\t{parts[1]}\t_\t_\t{parts[2]}\t{parts[3]}\t_\t_\n")
        ) + "\n";

    public static Parse Parse(string words) => Conllu.Read(LineReader.OfText(ToConllu(words))).Single();

    public static DependencyTree Of(string words) => Parse(words).ToTree(TreeColumns.Default);

    /// <summary>Any tree of that size: mostly non-projective, and at times with several roots.</summary>
    public static string RandomText(Random random, int count)
    {
        int[] order = Permutation(random, count),
            heads = new int[count];
        for (int i = 1; i < count; i++)
        {
            heads[order[i]] = random.Next(12) == 0 ? 0 : order[random.Next(i)] + 1;
        }
        return string.Join(
            ' ',
            heads.Select(head =>
                $"w{random.Next(20)}|T{random.Next(4)}|{head}|{(head == 0 ? "root" : $"l{random.Next(4)}")}"
            )
        );
    }

    public static DependencyTree Random(Random random, int count) => Of(RandomText(random, count));

    public static int[] Permutation(Random random, int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        random.Shuffle(order);
        return order;
    }
}
