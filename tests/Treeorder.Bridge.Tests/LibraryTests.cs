using System.Reflection;
using System.Runtime.InteropServices;

namespace Treeorder.Bridge.Tests;

public sealed unsafe class LibraryTests
{
    private const string Words = "佐科威 昨天 在 北京 发表 讲话",
        Tree = "NR|5|nsubj NT|5|tmod P|5|prep NR|3|pobj VV|0|root NN|5|dobj";

    private static readonly string[] AllFeatures =
    [
        "DependencySwap name=DS",
        "DependencyDistortion",
        "ReorderingStructure model=structure-v1.model",
        "DependencyPath",
        "SparseOrientation",
        "SwapModel model=swap-v1.model guide=true guide-width=2",
        "SwapDetails model=swap-v1.model",
    ];

    [SkippableFact]
    public void Figure1OfTheSwapPaperGivesExactlyItsFeatures()
    {
        // Each pair is its kind, the label and tag of its two words, and its order.
        (int Start, int End, string[] Pairs)[] figure =
        [
            (
                0,
                0,
                [
                    "hc root VV nsubj NR right_io",
                    "sib nsubj NR tmod NT io",
                    "sib nsubj NR prep P io",
                    "sib nsubj NR dobj NN io",
                ]
            ),
            (
                4,
                5,
                [
                    "hc root VV dobj NN left_io",
                    "hc root VV tmod NT right_sw",
                    "hc root VV prep P right_sw",
                    "sib tmod NT dobj NN sw",
                    "sib prep P dobj NN sw",
                ]
            ),
            (2, 2, ["hc prep P pobj NR left_io", "sib tmod NT prep P sw"]),
            (3, 3, []),
            (1, 1, []),
        ];
        using var host = new Host();
        Assert.Equal(
            Status.Ok,
            host.OpenModel(
                ["DependencySwap name=DS"],
                new() { ["DS_hc_LL_root_prep_right_sw"] = 2, ["DS_sib_TT_NT_NN_sw"] = 0.5f }
            )
        );
        Assert.Equal(Status.Ok, host.OpenSentence(Words, Tree));
        foreach ((int start, int end, string[] pairs) in figure)
        {
            int phrase = start == 4 ? host.AddPhrase(start, end, new(0, 0), new(1, 2)) : host.AddPhrase(start, end);
            IEnumerable<string> names = pairs
                .Select(pair => pair.Split(' '))
                .SelectMany(p =>
                    new[] { $"LL_{p[1]}_{p[3]}", $"TT_{p[2]}_{p[4]}", $"LT_{p[1]}_{p[4]}", $"TL_{p[2]}_{p[3]}" }.Select(
                        form => $"DS_{p[0]}_{form}_{p[5]}"
                    )
                );
            Assert.Equal(names.Order(), host.NameSparse(phrase).Order());
            Assert.Equal(Status.Ok, host.Extend(phrase));
            Assert.Equal(start == 4 ? 2.5f : 0, host.Scores[0]);
            host.Advance(start, end);
        }
    }

    [SkippableTheory]
    [InlineData(30)]
    [InlineData(70)]
    [InlineData(300)]
    public void StepsAllocateNothingAndABatchEqualsItsSingleSteps(int count)
    {
        using var host = new Host();
        Assert.Equal(Status.Ok, host.OpenModel(AllFeatures, new() { ["DS_hc_TT_N_N_left_sw"] = 1 }));
        Assert.Equal(
            Status.Ok,
            host.OpenSentence(
                string.Join(' ', Enumerable.Repeat("a", count)),
                string.Join(' ', Enumerable.Range(0, count).Select(word => $"N|{(word + 1) / 2}|dep"))
            )
        );
        int[] phrases = [.. Enumerable.Range(0, count).Select(word => host.AddPhrase(word, word))];
        (int stateSize, int scoreCount) = ((int)host.Info.StateSize, (int)host.Info.ScoreCount);
        byte[] states = new byte[count * stateSize];
        float[] scores = new float[count * scoreCount];
        ulong before = host.AllocatedBytes;
        for (int left = count; left > 0; left -= 7)
        {
            fixed (
                void* ids = phrases,
                    allStates = states,
                    allScores = scores
            )
            {
                Assert.Equal(
                    Status.Ok,
                    host.Call(
                        "extend_many",
                        (nint)host.Sentence,
                        (nint)host.Coverage,
                        (nint)host.State,
                        (nint)ids,
                        left,
                        (nint)allStates,
                        (nint)allScores
                    )
                );
            }
            Assert.Equal(Status.Ok, host.Extend(phrases[left - 1]));
            Assert.Equal(new Span<float>(host.Scores, scoreCount), scores.AsSpan((left - 1) * scoreCount, scoreCount));
            Assert.Equal(new Span<byte>(host.NextState, stateSize), states.AsSpan((left - 1) * stateSize, stateSize));
            AssertHalvesEqualTheWhole(host, phrases[left - 1]);
            Assert.InRange(host.Guide().Length, 1, 2);
            host.Advance(left - 1, left - 1);
        }
        Assert.Equal(before, host.AllocatedBytes);
        host.NameSparse(phrases[2]);
        Assert.True(host.AllocatedBytes > before, "the count misses allocations");
    }

    private static void AssertHalvesEqualTheWhole(Host host, int phrase)
    {
        float* scores = stackalloc float[(int)host.Info.ScoreCount];
        byte* state = stackalloc byte[(int)host.Info.StateSize];
        nint[] hypothesis = [(nint)host.Sentence, (nint)host.Coverage, (nint)host.State];
        Assert.Equal(Status.Ok, host.Call("score_many", [.. hypothesis, (nint)(&phrase), 1, (nint)scores]));
        Assert.Equal(Status.Ok, host.Call("advance", [.. hypothesis, phrase, (nint)state]));
        Assert.Equal(
            new Span<float>(host.Scores, (int)host.Info.ScoreCount),
            new Span<float>(scores, (int)host.Info.ScoreCount)
        );
        Assert.Equal(
            new Span<byte>(host.NextState, (int)host.Info.StateSize),
            new Span<byte>(state, (int)host.Info.StateSize)
        );
    }

    [SkippableFact]
    public void FollowingTheGuideCoversEveryWordOnce()
    {
        using var host = new Host();
        Assert.Equal(Status.Ok, host.OpenModel(AllFeatures));
        Assert.Equal(Status.Ok, host.OpenSentence(Words, Tree));
        ulong fourth = 1 << 3;
        Assert.Equal([3], host.Guide(&fourth));
        List<int> order = [];
        while (host.Guide() is [int word, ..])
        {
            Assert.Equal(Status.Ok, host.Extend(host.AddPhrase(word, word)));
            host.Advance(word, word);
            order.Add(word);
        }
        Assert.Equal(Enumerable.Range(0, 6), order.Order());
    }

    [SkippableFact]
    public void EveryExportRefusesNulls()
    {
        using var host = new Host();
        string[] exports =
        [
            .. typeof(Status)
                .Assembly.GetTypes()
                .SelectMany(type => type.GetMethods())
                .Select(method => method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()?.EntryPoint)
                .OfType<string>(),
        ];
        Assert.NotEmpty(exports);
        Assert.All(exports, name => Assert.Equal(Status.InvalidArgument, host.Call(name["treeorder_".Length..])));
    }

    [SkippableFact]
    public void StaleAndImpossibleArgumentsGiveAStatus()
    {
        using var host = new Host();
        Assert.Equal(Status.InvalidArgument, host.OpenModel(AllFeatures, version: 2));
        Assert.Equal(Status.Ok, host.OpenModel(AllFeatures));
        Assert.Equal(Status.Ok, host.OpenSentence(Words, Tree));
        int phrase = host.AddPhrase(0, 1);
        Assert.Equal(Status.InvalidArgument, host.Call("phrase_add", (nint)host.Sentence, 5, 6, 0, 0, (nint)(&phrase)));
        Assert.Equal(Status.InvalidArgument, host.Extend(phrase + 1));
        Assert.Equal(
            Status.InvalidArgument,
            host.Call(
                "extend",
                (nint)host.Sentence,
                (nint)host.Coverage,
                (nint)host.State,
                phrase,
                0,
                (nint)host.Scores
            )
        );
        Assert.Equal(Status.InvalidArgument, host.Call("sentence_close", (nint)host.Model));
        Assert.Equal(Status.Ok, host.Call("model_close", (nint)host.Model));
        Assert.Equal(Status.Ok, host.Extend(phrase));
        host.Advance(0, 1);
        Assert.Equal(Status.InvalidArgument, host.Extend(phrase));
        Assert.Contains("covered already", host.LastError);
        Assert.Equal(Status.Ok, host.Call("sentence_close", (nint)host.Sentence));
        Assert.Equal(Status.InvalidArgument, host.Extend(phrase));
        Assert.Equal(Status.InvalidArgument, host.OpenSentence(Words, Tree));
        Assert.Contains("model handle is not open", host.LastError);
    }

    [SkippableFact]
    public void BadInputIsExplainedOnItsOwnThread()
    {
        using var host = new Host();
        Assert.Equal(Status.Ok, host.OpenModel(AllFeatures));
        Assert.Equal(Status.Ok, host.OpenSentence("", null));
        Assert.Equal(Status.BadInput, host.OpenSentence("a b", "N|2|dep N|1|dep"));
        var other = new Thread(() => host.OpenModel(["Nothing"]));
        other.Start();
        other.Join();
        Assert.StartsWith("input line 1:", host.LastError);
    }
}
