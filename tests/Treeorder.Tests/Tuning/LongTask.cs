using System.Text;

namespace Treeorder.Tests.Tuning;

/// <summary>
/// A system and a tuning set of long sentences, whose output starts short. Each word has a short and a long right
/// translation, wrong ones, and a padded one that is far from the best. A tuner that believes the lists either makes words so
/// cheap that the decoder pads everything, or never gets the length right.
/// </summary>
internal static class LongTask
{
    private const int Vocabulary = 400;
    private const int Sentences = 60;

    /// <param name="files">Gets moses.ini, source and reference.</param>
    /// <param name="isCrowded">Whether near ties of equal length fill the lists, and leave no room for another length.</param>
    public static void Write(Scratch files, bool isCrowded = false)
    {
        var random = new Random(2);
        double[] longShare = [.. Enumerable.Range(0, Vocabulary).Select(_ => 0.1 + (0.8 * random.NextDouble()))];
        var table = new StringBuilder();
        foreach ((int word, double share) in longShare.Index())
        {
            double Noise() => isCrowded ? 1 : 0.3 + (0.7 * random.NextDouble());
            void Add(string target, double probability) =>
                table.Append($"s{word} ||| {target} ||| {probability:G6} {Noise():G6} ||| 0-0\n");
            Add($"a{word}", 1 - share);
            Add($"a{word} b{word}", share);
            for (int rival = 0; rival < (isCrowded ? 3 : 1); rival++)
            {
                double chance = random.NextDouble();
                Add($"x{word}.{rival}", isCrowded ? (1 - share) * (1 - (0.2 * chance)) : (0.3 * chance) + 0.05);
            }
            Add($"a{word} the of the of the of", isCrowded ? 0.01 : 0.1);
        }
        int[][] sentences =
        [
            .. Enumerable
                .Range(0, Sentences)
                .Select(_ => random.GetItems([.. Enumerable.Range(0, Vocabulary)], random.Next(40, 61))),
        ];
        string Translated(int word) => random.NextDouble() < longShare[word] ? $"a{word} b{word}" : $"a{word}";
        files.Write(
            "source",
            string.Concat(sentences.Select(words => string.Join(' ', words.Select(word => $"s{word}")) + "\n"))
        );
        files.Write(
            "reference",
            string.Concat(sentences.Select(words => string.Join(' ', words.Select(Translated)) + "\n"))
        );
        files.Write("table", table.ToString());
        files.Write(
            "moses.ini",
            """
            [mapping]
            0 T 0
            [distortion-limit]
            0
            [feature]
            UnknownWordPenalty
            WordPenalty
            PhraseDictionaryMemory name=TM0 num-features=2 path=table input-factor=0 output-factor=0
            [weight]
            WordPenalty0= 0.25
            TM0= 0.4 0.35
            """
        );
    }
}
