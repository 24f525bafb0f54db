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
    public static readonly FeatureType Type = new("SparseOrientation", "shr", "SHR", setup =>
    {
        HashSet<string> frequent =
        [
            .. setup
                .Paths("frequent-words")
                .SelectMany(LineReader.Lines)
                .SelectMany(line => Tokens.Split(line).Take(1))
                .Select(Tokens.Fold),
        ];
        return sentence => new SparseOrientation(sentence, setup.Weights, frequent);
    }) { HasSparse = true, OwnOptions = [new("frequent-words", "Words that count by their form too, one a line.")] };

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
    private static readonly Atom Tag = new("T"),
        Word = new("W");

    private readonly Atom[] tags;
    private readonly Atom?[] forms;
    private readonly float[] scores;

    private SparseOrientation(SentenceContext sentence, SparseWeights weights, HashSet<string> frequent)
    {
        tags = sentence.Tags;
        forms = Array.ConvertAll(sentence.Tree.Words, word => frequent.Contains(word) ? Atom.Of(word) : (Atom?)null);
        scores = new float[tags.Length * Places.Length * Orientations.Length];
        for (int i = 0; i < scores.Length && !weights.IsEmpty; i++)
        {
            (Atom orientation, Atom place, int word) = (
                Orientations[i % Orientations.Length],
                Places[i / Orientations.Length % Places.Length],
                i / Orientations.Length / Places.Length
            );
            scores[i] =
                weights.Of(place, Tag, tags[word], orientation)
                + (forms[word] is { } form ? weights.Of(place, Word, form, orientation) : 0);
        }
    }

    /// <summary>The stack of translated blocks, top first and padded with zeros.</summary>
    public override int StateSize => tags.Length * sizeof(Block);

    public override void Extend(in Step step)
    {
        Block* stack = State<Block>(step);
        var block = new Block((ushort)step.Phrase.Start, (ushort)(step.Phrase.End + 1));
        Span<int> words = stackalloc int[6];
        int orientation = Locate(*stack, block, words);
        for (int place = 0; place < words.Length; place++)
        {
            step.Sparse +=
                words[place] < 0
                    ? 0
                    : scores[(((words[place] * Places.Length) + place) * Orientations.Length) + orientation];
        }
        var below = new Span<Block>(stack, tags.Length);
        for (
            ;
            below is [{ Limit: > 0 } top, ..] && (top.Limit == block.Start || top.Start == block.Limit);
            below = below[1..]
        )
        {
            block = new Block(Math.Min(top.Start, block.Start), Math.Max(top.Limit, block.Limit));
        }
        var next = new Span<Block>(NextState<Block>(step), tags.Length);
        next.Clear();
        next[0] = block;
        below[..Math.Min(below.Length, next.Length - 1)].CopyTo(next[1..]);
    }

    public override void Explain(in Step step, Firings firings)
    {
        Span<int> words = stackalloc int[6];
        Atom orientation = Orientations[
            Locate(*State<Block>(step), new Block((ushort)step.Phrase.Start, (ushort)(step.Phrase.End + 1)), words)
        ];
        for (int place = 0; place < words.Length; place++)
        {
            int word = words[place];
            if (word < 0)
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

    /// <summary>The orientation, and the word at each place or -1. Before the first phrase, previous is empty.</summary>
    private static int Locate(Block previous, Block current, Span<int> words)
    {
        int orientation =
            current.Start == previous.Limit ? Monotone
            : current.Limit == previous.Start ? Swapped
            : Discontinuous;
        (words[0], words[1]) = (current.Start, current.Limit - 1);
        (words[2], words[3]) = previous.Limit > 0 ? (previous.Start, previous.Limit - 1) : (-1, -1);
        (words[4], words[5]) =
            orientation == Discontinuous
                ? (Math.Min(previous.Limit, current.Limit), Math.Max(previous.Start, current.Start) - 1)
                : (-1, -1);
        return orientation;
    }

    /// <summary>The words from Start up to, but not including, Limit.</summary>
    private readonly record struct Block(ushort Start, ushort Limit);
}
