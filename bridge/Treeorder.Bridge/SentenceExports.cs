using System.Runtime.InteropServices;
using Treeorder.Corpus;
using Treeorder.Features;
using static Treeorder.Bridge.Boundary;

namespace Treeorder.Bridge;

/// <summary>The functions of treeorder.h that concern one sentence.</summary>
internal static unsafe class SentenceExports
{
    private static readonly Handles<OpenSentence> Sentences = new("sentence", tag: 2);

    [UnmanagedCallersOnly(EntryPoint = "treeorder_sentence_open")]
    public static Status SentenceOpen(ulong model, Input* input, ulong* sentence, SentenceInfo* info)
    {
        try
        {
            *Given(sentence, "sentence") = 0;
            Sized(info, "info");
            string[] words = Texts(Sized(input, "input")->Words, input->WordCount, "words");
            Sentence opened = ModelExports
                .Models[model]
                .OpenSentence(words, input->Line, input->Tree is null ? null : Text(input->Tree, "tree"));
            (info->StateSize, info->ScoreCount) = ((uint)opened.StateSize, (uint)opened.ScoreCount);
            (info->CoverageWords, info->Skipped) = ((uint)opened.CoverageBlocks, opened.Skipped ? 1U : 0);
            *sentence = Sentences.Add(new OpenSentence(opened));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "treeorder_sentence_close")]
    public static Status SentenceClose(ulong sentence)
    {
        try
        {
            Sentences.Remove(sentence).Dispose();
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "treeorder_phrase_add")]
    public static Status PhraseAdd(ulong sentence, uint start, uint end, Link* links, nuint linkCount, int* phrase)
    {
        try
        {
            *Given(phrase, "phrase") = Sentences[sentence]
                .Sentence.AddPhrase((int)start, (int)end, Items(links, linkCount, "links"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "treeorder_extend")]
    public static Status Extend(
        ulong sentence,
        ulong* coverage,
        void* state,
        int phrase,
        void* nextState,
        float* scores
    )
    {
        try
        {
            ExtendAll(sentence, coverage, (byte*)state, &phrase, 1, (byte*)nextState, scores);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "treeorder_extend_many")]
    public static Status ExtendMany(
        ulong sentence,
        ulong* coverage,
        void* state,
        int* phrases,
        nuint count,
        void* nextStates,
        float* scores
    )
    {
        try
        {
            ExtendAll(sentence, coverage, (byte*)state, phrases, count, (byte*)nextStates, scores);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "treeorder_name_sparse")]
    public static Status NameSparse(
        ulong sentence,
        ulong* coverage,
        void* state,
        int phrase,
        SparseValue** values,
        nuint* count
    )
    {
        try
        {
            OpenSentence open = Sentences[sentence];
            *Given((nint*)values, "values") = (nint)
                open.Name(
                    Given(coverage, "coverage"),
                    open.Sentence.StateSize == 0 ? null : Given((byte*)state, "state"),
                    phrase,
                    out int named
                );
            *Given(count, "count") = (nuint)named;
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    private static void ExtendAll(
        ulong handle,
        ulong* coverage,
        byte* state,
        int* phrases,
        nuint count,
        byte* nextState,
        float* scores
    )
    {
        Sentence sentence = Sentences[handle].Sentence;
        if (
            count > 0
            && (
                coverage is null
                || phrases is null
                || scores is null
                || (sentence.StateSize > 0 && (state is null || nextState is null || state == nextState))
            )
        )
        {
            throw new ArgumentException("a pointer is null, or the next state is the state itself");
        }
        for (nuint i = 0; i < count; i++, nextState += sentence.StateSize, scores += sentence.ScoreCount)
        {
            sentence.Extend(coverage, state, phrases[i], nextState, scores);
        }
    }
}
