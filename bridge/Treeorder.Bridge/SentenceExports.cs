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
            FeatureSet features = ModelExports.Models[model];
            string? tree = input->Tree is null ? null : Text(input->Tree, "tree");
            Sentence opened = features.OpenSentence(words, input->Line, tree);
            info->StateSize = (uint)opened.StateSize;
            info->ScoreCount = (uint)opened.ScoreCount;
            info->CoverageWords = (uint)opened.CoverageBlocks;
            info->Skipped = opened.Skipped ? 1U : 0;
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
            Given((nint*)values, "values");
            Given(coverage, "coverage");
            byte* ownState = open.Sentence.StateSize == 0 ? null : Given((byte*)state, "state");
            *values = open.Name(coverage, ownState, phrase, out int named);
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
        bool lacksPointer = coverage is null || phrases is null || scores is null;
        bool lacksState = sentence.StateSize > 0 && (state is null || nextState is null || state == nextState);
        if (count > 0 && (lacksPointer || lacksState))
        {
            throw new ArgumentException("a pointer is null, or the next state is the state itself");
        }
        for (nuint i = 0; i < count; i++)
        {
            sentence.Extend(coverage, state, phrases[i], nextState, scores);
            nextState += sentence.StateSize;
            scores += sentence.ScoreCount;
        }
    }
}
