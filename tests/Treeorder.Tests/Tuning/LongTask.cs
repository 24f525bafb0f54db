using System.Text;

namespace Treeorder.Tests.Tuning;

/// <summary>
/// A system and a tuning set of long sentences, whose output starts short. Each word has a short and a long right
/// translation, a wrong one, and a padded one. No list holds a padded one, yet a tuner that goes as far as the lists
/// would have it makes words so cheap that the decoder pads everything.
/// </summary>
internal static class LongTask
{
    private const int Vocabulary = 400;
    private const int Sentences = 60;

    public static void Write(Scratch files)
    {
        var random = new Random(3);
        double[] longShare = [.. Enumerable.Range(0, Vocabulary).Select(_ => 0.1 + (0.8 * random.NextDouble()))];
        var table = new StringBuilder();
        foreach ((int word, double share) in longShare.Index())
        {
            void Add(string target, double probability) =>
                table.Append(
                    $"s{word} ||| {target} ||| {probability:G6} {0.3 + (0.7 * random.NextDouble()):G6} ||| 0-0\n"
                );
            Add($"a{word}", 1 - share);
            Add($"a{word} b{word}", share);
            Add($"x{word}", 0.3 * random.NextDouble() + 0.05);
            Add($"a{word} the of the of the of", 1e-3);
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
