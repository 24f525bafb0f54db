using System.Globalization;
using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Tests.Moses;

public sealed class NBestReaderTests
{
    private const string Entry =
        "7 ||| x y z  ||| LM0= -9.5 DS_a= 2 TM0= -1 1e-2 ||| -3.25 ||| 2=0 0-1=1-2 ||| 2-0 0-2 1-1 \n";

    [Fact]
    public void Every_field_is_read()
    {
        using NBestReader reader = Open(Entry);
        Assert.True(reader.Read());
        Assert.Equal((7, "x y z", -3.25), (reader.Sentence, reader.Text.ToString(), reader.Total));
        Assert.Equal([new DenseFeature("LM0", 0, 1), new DenseFeature("TM0", 1, 2)], reader.Layout);
        Assert.Equal([-9.5, -1, 0.01], reader.Dense.ToArray());
        Assert.Equal(
            [("DS_a", 2f)],
            reader.Sparse.ToArray().Select(value => (reader.SparseNames[value.Id], value.Value))
        );
        Assert.Equal(
            ["2-2: 0-0", "0-1: 0-1 1-0"],
            reader.ReadDerivation(3).Steps.Select(step => $"{step.Start}-{step.End}: {string.Join(' ', step.Links)}")
        );
        Assert.False(reader.Read());
    }

    [Fact]
    public void The_quick_number_parser_rounds_as_the_usual_one()
    {
        var random = new Random(1);
        string[] numbers =
        [
            .. Enumerable
                .Range(0, 5000)
                .Select(i =>
                    ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-6, 9))).ToString(
                        $"G{1 + (i % 17)}",
                        CultureInfo.InvariantCulture
                    )
                ),
        ];
        using NBestReader reader = Open($"0 ||| a ||| F0= {string.Join(' ', numbers)} ||| 0");
        reader.Read();
        Assert.Equal(
            numbers.Select(number => double.Parse(number, CultureInfo.InvariantCulture)),
            reader.Dense.ToArray()
        );
    }

    [Theory]
    [InlineData("-9.5", "nan", "expected a finite number, found 'nan'")]
    [InlineData("-9.5", "1e39", "too large")]
    [InlineData(" 1e-2", "", "found TM0= with 1 values, where line 1 has TM0= with 2")]
    [InlineData(" TM0= -1 1e-2", "", "TM0= is missing")]
    [InlineData("7 |||", "-7 |||", "expected a sentence number")]
    [InlineData("2=0 ", "1-2=0 ", "link 1-1 leaves its phrase")]
    [InlineData("2=0 0-1=1-2 ||| 2-0", "0-1=1-2 |||", "the phrases cover 2 source words, and the sentence has 3")]
    [InlineData("2=0 0-1=1-2 |||", "", "-include-segmentation-in-n-best")]
    public void A_faulty_entry_is_refused_with_its_line(string good, string bad, string cause)
    {
        using NBestReader reader = Open(Entry + Entry.Replace(good, bad));
        reader.Read();
        string message = Assert.Throws<InputException>(() => reader.Read() ? reader.ReadDerivation(3) : null).Message;
        Assert.StartsWith("text:2: ", message);
        Assert.Contains(cause, message);
    }

    private static NBestReader Open(string text) => new(LineReader.OfText(text));
}
