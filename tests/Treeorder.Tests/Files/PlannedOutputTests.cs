using Treeorder.Files;

namespace Treeorder.Tests.Files;

public sealed class PlannedOutputTests
{
    [SkippableFact]
    public void A_file_in_shared_memory_is_no_device()
    {
        Skip.IfNot(Directory.Exists("/dev/shm"), "there is no /dev/shm");
        using var corpus = Temporary.NextTo("/dev/shm/treeorder-corpus");
        File.WriteAllText(corpus.Path, "text");

        var error = Assert.Throws<InputException>(() => PlannedOutput.Check(corpus.Path, corpus.Path));

        Assert.Contains("would replace it", error.Message);
    }

    [Theory]
    [InlineData("-")]
    [InlineData("/dev/null")]
    public void A_stream_may_be_both_input_and_output(string path) =>
        Assert.False(PlannedOutput.WouldReplace(path, path));
}
