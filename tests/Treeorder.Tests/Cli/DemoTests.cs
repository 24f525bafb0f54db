namespace Treeorder.Tests.Cli;

public class DemoTests
{
    [SkippableFact]
    public void TheFeaturesPutTheWordOrderRight()
    {
        using var scratch = new Scratch();
        string dist = Path.GetDirectoryName(Path.GetDirectoryName(Repo.Dist("bin/treeorder")))!;
        string[] shown = Run.Program(
                "cmake",
                [$"-DDIST={dist}", $"-DWORK={scratch.Root}", "-P", Repo.Example("demo/demo.cmake")]
            )
            .Succeeded()
            .Lines;
        int Wrong(string system) =>
            shown.Count(line =>
                line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var first, "wrong", ..] && first == system
            );
        Assert.True(Wrong("syntax") < Wrong("plain"), string.Join('\n', shown));
    }
}
