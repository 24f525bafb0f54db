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

    [Fact]
    public void An_empty_first_phrase_is_read_as_Moses_prints_it()
    {
        using NBestReader reader = Open(
            "0 ||| x y  ||| LM0= -4 ||| -1 ||| 0=0-18446744073709551615 2=0 1=1 ||| 2-0 1-1"
        );
        reader.Read();
        Assert.Equal(
            [(0, 0), (2, 1), (1, 1)],
            reader.ReadDerivation(3).Steps.Select(step => (step.Start, step.Links.Length))
        );
    }

    [Fact]
    public void A_declared_name_is_dense_though_it_holds_an_underscore()
    {
        const string line = "0 ||| x ||| LM_news= -2 TM_in= 1 3 TM_in_a= 1 ||| 0\n";
        using var reader = new NBestReader(LineReader.OfText(line + line), denseNames: ["LM_news", "TM_in"]);
        Assert.True(reader.Read() && reader.Read());
        Assert.Equal([new DenseFeature("LM_news", 0, 1), new DenseFeature("TM_in", 1, 2)], reader.Layout);
        Assert.Equal([-2, 1, 3], reader.Dense.ToArray());
        Assert.Equal("TM_in_a", reader.SparseNames[Assert.Single(reader.Sparse.ToArray()).Id]);
    }

    [Fact]
    public void Pairs_of_name_and_value_may_come_in_any_order_and_leave_zeros_out()
    {
        using NBestReader reader = Open(
            "0 ||| a ||| lm_0=-3 Glue=1 Words=2 ||| -3\n0 ||| b ||| Words=4 Oov=1 lm_0=-2 ||| -2\n0 ||| c ||| Glue= 1 ||| 0"
        );
        reader.Read();
        Assert.Equal(["lm_0", "Glue", "Words"], reader.Layout.Select(feature => feature.Name));
        Assert.Equal([-3, 1, 2], reader.Dense.ToArray());
        reader.Read();
        Assert.Equal([-2, 0, 4], reader.Dense.ToArray());
        Assert.Equal("Oov", reader.SparseNames[Assert.Single(reader.Sparse.ToArray()).Id]);
        Assert.StartsWith("text:3: expected name=value", Assert.Throws<InputException>(() => reader.Read()).Message);
    }

    [Fact]
    public void Weights_are_fitted_to_a_list_of_pairs_and_read_back()
    {
        using var files = new Scratch();
        string list = files.Write(
            "list",
            "0 ||| d c b a ||| lm_0=-3 Glue=1 ||| -3\n0 ||| a b c d ||| lm_0=-2 Glue=2 ||| -2\n"
        );
        Run.Treeorder(
                "optimize",
                "--nbest",
                list,
                "--reference",
                files.Write("ref", "a b c d\n"),
                "--output",
                files["w"]
            )
            .Succeeded();
        OrderedDictionary<string, double[]> weights = WeightsFile.ReadAny(files["w"]).Dense;
        Assert.True(weights["lm_0"][0] + weights["Glue"][0] > 0);
    }

    private static NBestReader Open(string text) => new(LineReader.OfText(text));
}
