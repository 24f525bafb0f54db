using Treeorder.Moses;

namespace Treeorder.Tests.Moses;

public sealed class WeightsFileTests : IDisposable
{
    private const string LinePerValue = "TM0= 0.2\nTM0= 0.1\nLM0= 0.5\n";

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void The_dense_file_of_mert_moses_has_a_line_for_each_value()
    {
        NamedWeights weights = WeightsFile.ReadAny(files.Write("run1.dense", LinePerValue));
        Assert.Equal(["TM0", "LM0"], weights.Dense.Keys);
        Assert.Equal(
            [
                [0.2, 0.1],
                [0.5],
            ],
            weights.Dense.Values
        );
    }

    [Theory]
    [InlineData("weights", LinePerValue, "weights:2: TM0 already has a weight on line 1; a line for each value")]
    [InlineData("run1.dense", LinePerValue + "TM0= 1\n", "run1.dense:4: TM0 already has a weight on line 1")]
    public void Any_other_repeated_name_is_refused(string name, string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => WeightsFile.ReadAny(files.Write(name, text))).Message
        );

    [Fact]
    public void Dense_names_with_an_underscore_and_sparse_ones_that_end_in_equals_read_back()
    {
        var written = new NamedWeights(new() { ["LM_news"] = [0.5], ["TM_in"] = [1, 2] }, new() { ["WT_a~="] = 3 });
        WeightsFile.Write(files["weights"], written);
        NamedWeights read = WeightsFile.ReadAny(files["weights"]);
        Assert.Equal(written.Dense.Keys, read.Dense.Keys);
        Assert.Equal(written.Sparse, read.Sparse);
    }
}
