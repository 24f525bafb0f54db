using Treeorder.Corpus;
using Treeorder.Inspection.Reading;

namespace Treeorder.Tests.Inspection;

public sealed class DerivationLineTests
{
    private static Hypothesis Parse(string line) =>
        DerivationLine.Parse(line, new SourceSentence(0, ["the", "cat", "saw", "the", "2", "/"], null), "d:1");

    [Theory]
    [InlineData("0-1 3-5 2", "0-1 3-5 2", "", "")]
    [InlineData("0-1 / 3-5 / 2", "0-1 3-5 2", "", "")]
    [InlineData(@"The cat / the 2 \/ / saw", "0-1 3-5 2", "", "")]
    [InlineData("2 / [3] / the / cat saw / [5]", "4 3 0 1-2 5", "", "")]
    [InlineData("the cat -> neko wa @ 1-0 / [3-5] → x / saw -> mita", "0-1 3-5 2", "neko wa x mita", "1-0")]
    [InlineData("saw\u3000/\u00A0the cat / [3-5]", "2 0-1 3-5", "", "")]
    [InlineData("saw / ...", "2", "", "")]
    [InlineData("2 0 ...", "2 0", "", "")]
    [InlineData("neko wa |0-1| |3-5| mita |2-2|", "0-1 3-5 2", "neko wa mita", "")]
    [InlineData("x |3-5| neko wa |0-1| mita |2-2| ||| 1-1 2-3", "3-5 0-1 2", "x neko wa mita", "1-1 2-3")]
    [InlineData(
        "|lm=(2:-1.5,1:-2)| x |3-5,wa=2-0 ,total=-1| neko mita |0-2,wa=1-0 2-1 ,LM0=-2|",
        "3-5 0-2",
        "x neko mita",
        "5-0 1-1 2-2"
    )]
    public void Positions_words_and_traces_are_read(string line, string spans, string target, string links)
    {
        Hypothesis hypothesis = Parse(line);

        Assert.Equal(
            spans,
            string.Join(' ', hypothesis.Derivation.Steps.Select(step => Spans.Format(step.Start, step.End)))
        );
        Assert.Equal(target, string.Join(' ', hypothesis.Target));
        Assert.Equal(links, Pharaoh.Format(hypothesis.Links));
    }

    [Theory]
    [InlineData("the / cat", "write [0] or [3]")]
    [InlineData("dog", "'dog' is not in sentence 1")]
    [InlineData("0-4", "no step translates '/', word 5")]
    [InlineData("0-5 1", "'cat', word 1, is translated twice")]
    [InlineData("1-6", "positions count from 0")]
    [InlineData("5-0", "expected a span")]
    [InlineData("-> x", "step 1 has no source words")]
    [InlineData("0-5 -> x @ 0-1", "link 0-1 leaves the phrase")]
    [InlineData("x |0-3|", "cover 4 source words, and sentence 1 has 6")]
    public void A_fault_is_named_with_its_place(string line, string cause)
    {
        string message = Assert.Throws<InputException>(() => Parse(line)).Message;

        Assert.StartsWith("d:1: ", message);
        Assert.Contains(cause, message);
    }
}
