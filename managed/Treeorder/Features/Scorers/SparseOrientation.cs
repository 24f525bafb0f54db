using Treeorder.Features.Contract;
using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Features.Scorers;

/// <summary>
/// Sparse features on the hierarchical orientation of a phrase (Cherry, 2013): the tag, and the form if it is frequent,
/// of the first and last word of the phrase, of the block translated before it, and of the gap between them.
/// </summary>
internal sealed unsafe class SparseOrientation : Scorer
{
    public static readonly FeatureType Type = new("SparseOrientation", "shr", "SHR", Open)
    {
        HasSparse = true,
        OwnOptions = [new("frequent-words", "Words that count by their form too, one a line.")],
    };

    // Constants beside the arrays below, which the per-hypothesis call need not then read.
    private const int PlaceCount = 6;
    private const int OrientationCount = 3;
    private const int NoWord = -1;
    private const int Monotone = 0,
        Swapped = 1,
        Discontinuous = 2;
    private static readonly Atom[] Orientations = [new("M"), new("S"), new("D")];
    private static readonly Atom[] Places =
    [
        new("sfirst"),
        new("slast"),
        new("pfirst"),
        new("plast"),
        new("gfirst"),
        new("glast"),
    ];
    private static readonly Atom Tag = new("T");
    private static readonly Atom Word = new("W");

    private readonly Atom[] tags;
    private readonly Atom?[] forms;
    private readonly float[] scores;

    private SparseOrientation(SentenceContext sentence, SparseWeights weights, HashSet<string> frequent)
    {
        tags = sentence.Tags;
        forms = Array.ConvertAll(sentence.Tree.Words, word => frequent.Contains(word) ? Atom.Of(word) : (Atom?)null);
        scores = new float[tags.Length * PlaceCount * OrientationCount];
        for (int word = 0; word < tags.Length && !weights.IsEmpty; word++)
        {
            for (int place = 0; place < PlaceCount; place++)
            {
                for (int orientation = 0; orientation < OrientationCount; orientation++)
                {
                    scores[Index(word, place, orientation)] = Weigh(
                        weights,
                        word,
                        Places[place],
                        Orientations[orientation]
                    );
                }
            }
        }
    }

    /// <summary>The stack of translated blocks, top first and padded with zeros.</summary>
    public override int StateSize => tags.Length * sizeof(Block);

    public override void Extend(in Step step)
    {
        Block* stack = State<Block>(step);
        Block block = BlockOf(step.Phrase);
        Span<int> words = stackalloc int[PlaceCount];
        int orientation = Locate(*stack, block, words);
        for (int place = 0; place < words.Length; place++)
        {
            if (words[place] != NoWord)
            {
                step.Sparse += scores[Index(words[place], place, orientation)];
            }
        }
        var below = new Span<Block>(stack, tags.Length);
        while (below is [{ Limit: > 0 } top, ..] && (top.Limit == block.Start || top.Start == block.Limit))
        {
            block = new Block(Math.Min(top.Start, block.Start), Math.Max(top.Limit, block.Limit));
            below = below[1..];
        }
        var next = new Span<Block>(NextState<Block>(step), tags.Length);
        next.Clear();
        next[0] = block;
        below[..Math.Min(below.Length, next.Length - 1)].CopyTo(next[1..]);
    }

    public override void Explain(in Step step, Firings firings)
    {
        Span<int> words = stackalloc int[PlaceCount];
        Atom orientation = Orientations[Locate(*State<Block>(step), BlockOf(step.Phrase), words)];
        for (int place = 0; place < words.Length; place++)
        {
            int word = words[place];
            if (word == NoWord)
            {
                continue;
            }
            firings.Sparse(firings.Id(Places[place], Tag, tags[word], orientation), word, -1);
            if (forms[word] is { } form)
            {
                firings.Sparse(firings.Id(Places[place], Word, form, orientation), word, -1);
            }
        }
    }

    private static Func<SentenceContext, Scorer> Open(FeatureSetup setup)
    {
        IEnumerable<string> lines = setup.Paths("frequent-words").SelectMany(LineReader.Lines);
        HashSet<string> frequent = [.. lines.SelectMany(line => Tokens.Split(line).Take(1)).Select(Tokens.Fold)];
        return sentence => new SparseOrientation(sentence, setup.Weights, frequent);
    }

    private static int Index(int word, int place, int orientation) =>
        (((word * PlaceCount) + place) * OrientationCount) + orientation;

    private static Block BlockOf(Phrase phrase) => new((ushort)phrase.Start, (ushort)(phrase.End + 1));

    /// <summary>Returns the orientation, and writes the word at each place. Before the first phrase, previous is empty.</summary>
    private static int Locate(Block previous, Block current, Span<int> words)
    {
        words[0] = current.Start;
        words[1] = current.Limit - 1;
        words[2] = previous.Limit > 0 ? previous.Start : NoWord;
        words[3] = previous.Limit > 0 ? previous.Limit - 1 : NoWord;
        words[4] = NoWord;
        words[5] = NoWord;
        if (current.Start == previous.Limit)
        {
            return Monotone;
        }
        if (current.Limit == previous.Start)
        {
            return Swapped;
        }
        words[4] = Math.Min(previous.Limit, current.Limit);
        words[5] = Math.Max(previous.Start, current.Start) - 1;
        return Discontinuous;
    }

    private float Weigh(SparseWeights weights, int word, Atom place, Atom orientation)
    {
        float ofForm = forms[word] is { } form ? weights.Of(place, Word, form, orientation) : 0;
        return weights.Of(place, Tag, tags[word], orientation) + ofForm;
    }

    /// <summary>The words from Start up to, but not including, Limit.</summary>
    private readonly record struct Block(ushort Start, ushort Limit);
}
