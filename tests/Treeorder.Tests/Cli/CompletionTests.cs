using Treeorder.Cli.Commands;
using Treeorder.Cli.Commands.Shell;

namespace Treeorder.Tests.Cli;

public sealed class CompletionTests
{
    [Theory]
    [InlineData("tra", "train translate")]
    [InlineData("train st", "structure")]
    [InlineData("train structure --par", "--parses")]
    [InlineData("train structure --tags ", "auto upos xpos")]
    [InlineData("train structure --parses a --tags u", "upos")]
    [InlineData("completion z", "zsh")]
    [InlineData("complet", "completion")]
    public void Completes_commands_options_and_choices(string typed, string expected) =>
        Assert.Equal(expected.Split(' '), CompleteWordCommand.Complete(CommandTree.Create(), typed.Split(' ')).Order());

    [Theory]
    [InlineData("train structure --parses ")]
    [InlineData("bleu ")]
    public void Leaves_file_names_to_the_shell(string typed) =>
        Assert.Empty(CompleteWordCommand.Complete(CommandTree.Create(), typed.Split(' ')));

    [SkippableFact]
    public void The_bash_script_completes_an_option()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "needs bash 4");
        const string Script = """
            source <("$1" completion bash)
            COMP_WORDS=("$1" train swap --help --ali) COMP_CWORD=4
            _treeorder
            echo "${COMPREPLY[@]}"
            """;
        Assert.Equal(["--alignment"], Run.Program("bash", ["-c", Script, "bash", Run.Cli]).Succeeded().Lines);
    }

    [Fact]
    public void An_unknown_shell_is_bad_usage() => Assert.Equal(2, Run.Treeorder("completion", "csh").ExitCode);
}
