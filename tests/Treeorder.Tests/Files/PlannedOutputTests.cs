using Treeorder.Files;
using Treeorder.Tests.Syntax;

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
    [InlineData("parse --parses TREES --source FILE", "a\n")]
    [InlineData("inspect --parses TREES --steps 0 --source FILE", "a\n")]
    [InlineData("stats --parses TREES --alignment FILE", "0-0\n")]
    [InlineData("check --parses TREES --source FILE", "a\n")]
    [InlineData("weights FILE", "DS_hc_LL_root_obj_left_sw 0.5\n")]
    public void A_command_does_not_write_over_its_input(string command, string text)
    {
        using var files = new Scratch();
        string input = files.Write("input", text);
        string trees = files.Write("trees", Rows.ToConllu("1 a 0"));
        string[] words = [.. command.Split(' ').Select(word => word.Replace("FILE", input).Replace("TREES", trees))];

        Run.Treeorder([.. words, "--output", input]).Refused(input, "would replace it");

        Assert.Equal(text, File.ReadAllText(input));
    }

    [Theory]
    [InlineData("-")]
    [InlineData("/dev/null")]
    public void A_stream_may_be_both_input_and_output(string path) =>
        Assert.False(PlannedOutput.WouldReplace(path, path));
}
