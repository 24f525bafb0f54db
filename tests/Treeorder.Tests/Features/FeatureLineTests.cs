using Treeorder.Features;

namespace Treeorder.Tests.Features;

public sealed class FeatureLineTests : IDisposable
{
    private static readonly Derivation Swapped = new([new(1, 1, []), new(0, 0, [])]);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("DependencySwop", "not a Treeorder feature")]
    [InlineData("DependencySwap parse=a", "unknown option 'parse'")]
    [InlineData("DependencySwap tags=penn", "tags takes auto or upos or xpos")]
    [InlineData("DependencySwap name=D_S", "letters and digits")]
    [InlineData("DependencySwap tags=upos tags=xpos", "given twice")]
    [InlineData("DependencySwap parses=absent.conllu", "absent.conllu: no such file")]
    [InlineData("DependencyDistortion num-features=2", "this feature has 1")]
    [InlineData("ReorderingStructure", "exactly one of")]
    [InlineData("SwapModel model=structure-v1.model", "a swap model is needed")]
    [InlineData("SwapModel model=swap-v1.model subtypes=false", "trained with")]
    [InlineData("SwapModel model=swap-v1.model guide=maybe", "guide takes false or true")]
    [InlineData("SwapModel model=swap-v1.model guide=true guide-width=0", "a whole number from 1 up, not '0'")]
    [InlineData("SwapModel model=swap-v1.model guide=true guide-width=2.5", "a whole number from 1 up")]
    [InlineData("SwapModel model=swap-v1.model guide-width=2", "guide-width= needs guide=true")]
    public void BadLinesAreRefusedWithTheCause(string line, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => FeatureSet.Open([line], null, Repo.Fixture(""))).Message
        );

    [Theory]
    [InlineData("#")]
    [InlineData("$")]
    [InlineData("''")]
    [InlineData("nmod:poss")]
    [InlineData("a_b=c|d,e%41")]
    [InlineData("名词")]
    public void NamesHoldOnlySafeCharactersAndDecode(string part)
    {
        Assert.Matches("^[A-Za-z0-9%.-]+$", SparseName.Encode(part));
        Assert.Equal(["DS", part], SparseName.Decode($"DS_{SparseName.Encode(part)}"));
    }

    [Fact]
    public void SubtypesCanBeDropped()
    {
        string First(string options) =>
            FeatureSet
                .Open([$"DependencySwap name=DS {options}"])
                .OpenSentence(["go", "today"], 0, "V|0|root N|1|obl:tmod")
                .Replay(Swapped)[0]
                .Firings[0]
                .Name;
        Assert.Equal("DS_hc_LL_root_obl%3Atmod_left_sw", First(""));
        Assert.Equal("DS_hc_LL_root_obl_left_sw", First("subtypes=false"));
    }

    [Fact]
    public void AMissingParseStopsOrIsSkipped()
    {
        string parses = scratch.Write("a.conllu", Trees.ToConllu("dogs|N|2|nsubj bark|V|0|root"));
        string message = Assert
            .Throws<InputException>(() =>
                FeatureSet.Open([$"DependencyDistortion parses={parses}"]).OpenSentence(["dogs", "bite"], 6)
            )
            .Message;
        Assert.All(["input line 7", "a.conllu:1", "token 2 is 'bite' in the text and 'bark' in the tree"], part =>
            Assert.Contains(part, message)
        );
        Sentence skipped = FeatureSet
            .Open([$"DependencyDistortion parses={parses} missing=skip"])
            .OpenSentence(["dogs", "bite"]);
        Assert.True(skipped.Skipped);
        Assert.All(skipped.Replay(Swapped), step => Assert.Equal([0], step.Dense));
    }

    [Fact]
    public void EdgesComeFromATextFileOrAnOracle()
    {
        string parses = scratch.Write("a.conllu", Trees.ToConllu("dogs|N|2|nsubj bark|V|0|root"));
        float Score(string option) =>
            FeatureSet
                .Open([$"ReorderingStructure parses={parses} {option}"])
                .OpenSentence(["dogs", "bark"])
                .Replay(Swapped)
                .Sum(step => step.Dense[0]);
        // The path takes 2 where 3 is the best, and then 0.5 where 1 is.
        Assert.Equal(-1.5f, Score($"scores={scratch.Write("edges.txt", "1 2\n- 3\n0.5 -\n")}"));
        Assert.Equal(0, Score($"oracle={scratch.Write("swapped.align", "0-1 1-0\n")}"));
        Assert.Equal(-2, Score($"oracle={scratch.Write("kept.align", "0-0 1-1\n")}"));
        Assert.Contains(
            "short.txt:2",
            Assert.Throws<InputException>(() => Score($"scores={scratch.Write("short.txt", "1 2\n3\n")}")).Message
        );
    }

    [Fact]
    public void AnOverlongSentenceIsRefusedBeforeAnyTable() =>
        Assert.Contains(
            "the limit is 1024",
            Assert
                .Throws<InputException>(() =>
                    FeatureSet.Open(["DependencySwap"]).OpenSentence([.. Enumerable.Repeat("a", 100_000)])
                )
                .Message
        );
}
