using Treeorder.Files;
using Treeorder.Learning;

namespace Treeorder.Tagging;

/// <summary>A word's coarse and fine class.</summary>
internal readonly record struct WordClass(byte Coarse, byte Fine);

/// <summary>
/// The classes of all words. The entries are the frequent words, most frequent first, and then the signatures (shape and
/// ending) that stand for rare and unknown words. The last entry is for a word that matches none of them.
/// </summary>
internal sealed class ClassLexicon
{
    // The coarse classes are the tags: about as many as a treebank has, and so few enough for sparse features.
    private const int CoarseClasses = 40;
    private const int FineClasses = 160;

    // A rarer word's spelling tells more than its few neighbours. A tiny corpus keeps its commonest words all the same.
    private const int MinWordCount = 4;
    private const int MinWords = 100;
    private const int MaxWords = 50_000;

    // A signature gets an entry if at least this many rare words share it.
    private const int MinSignatureCount = 20;

    private readonly string[] entries;
    private readonly int wordCount;
    private readonly WordClass[] classes;
    private readonly Dictionary<string, int> indices = [];

    private ClassLexicon(string[] entries, int wordCount, WordClass[] classes)
    {
        this.entries = entries;
        this.wordCount = wordCount;
        this.classes = classes;
        foreach ((int index, string entry) in entries.Index())
        {
            indices[entry] = index;
        }
    }

    /// <summary>The words that have entries of their own, the most frequent first.</summary>
    public IEnumerable<string> Words => entries.Take(wordCount);

    public static ClassLexicon Learn(TaggerCorpus corpus, int threads)
    {
        (string Form, int Count)[] ranked =
        [
            .. corpus
                .Forms.Zip(corpus.CountForms(), (form, count) => (Form: form, Count: count))
                .Where(word => word.Count > 0)
                .OrderByDescending(word => word.Count)
                .ThenBy(word => word.Form, StringComparer.Ordinal),
        ];
        int frequent = ranked.Count(word => word.Count >= MinWordCount);
        int known = Math.Min(ranked.Length, Math.Clamp(frequent, MinWords, MaxWords));
        IEnumerable<string> signatures = ranked[known..]
            .SelectMany(word => Affixes.Signatures(word.Form))
            .CountBy(signature => signature)
            .Where(signature => signature.Value >= MinSignatureCount)
            .Select(signature => signature.Key);
        string[] entries = [.. ranked[..known].Select(word => word.Form), .. signatures, ""];
        var lexicon = new ClassLexicon(entries, known, new WordClass[entries.Length]);
        lexicon.FindClasses(corpus, threads);
        return lexicon;
    }

    public static ClassLexicon Read(BinaryReader reader)
    {
        string[] entries = [.. Enumerable.Range(0, reader.ReadCount()).Select(_ => reader.ReadString())];
        int wordCount = reader.ReadInt32();
        WordClass[] classes = reader.ReadArray<WordClass>();
        return entries.Length > 0 && classes.Length == entries.Length
            ? new ClassLexicon(entries, wordCount, classes)
            : throw new InvalidDataException("its words and their classes differ in number");
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(entries.Length);
        Array.ForEach(entries, writer.Write);
        writer.Write(wordCount);
        writer.WriteArray<WordClass>(classes);
    }

    public WordClass ClassOf(string form) => classes[EntryOf(form)];

    private int EntryOf(string form)
    {
        if (indices.TryGetValue(form, out int own))
        {
            return own;
        }
        return Affixes.Signatures(form).FirstOrDefault(indices.ContainsKey) is { } signature
            ? indices[signature]
            : entries.Length - 1;
    }

    private void FindClasses(TaggerCorpus corpus, int threads)
    {
        int[] entryOfForm = [.. corpus.Forms.Select(EntryOf)];
        Dictionary<(int, int), long> pairs = WordClasses.CountPairs(
            corpus.Sentences.Select(sentence => Array.ConvertAll(sentence.Words, word => entryOfForm[word])),
            entries.Length
        );
        int[][] found = WordClasses.Induce(pairs, entries.Length, [FineClasses, CoarseClasses], threads);
        (int[] fine, int[] coarse) = (found[0], found[1]);
        for (int entry = 0; entry < entries.Length; entry++)
        {
            classes[entry] = new WordClass((byte)coarse[entry], (byte)fine[entry]);
        }
    }
}
