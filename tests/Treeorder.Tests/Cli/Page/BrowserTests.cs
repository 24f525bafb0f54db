namespace Treeorder.Tests.Cli.Page;

/// <summary>Runs tests/browser with Node. Playwright takes 14 MB from npm, and 900 MB from NuGet.</summary>
public sealed class BrowserTests
{
    [SkippableFact]
    public void The_page_works_in_a_real_browser()
    {
        string? browser = Environment.GetEnvironmentVariable("TREEORDER_BROWSER")
            ?? OnPath("chromium")
            ?? OnPath("chromium-browser")
            ?? OnPath("google-chrome");
        Skip.If(browser is null, "no Chromium is on PATH, and TREEORDER_BROWSER is not set");
        string? node = OnPath("node");
        string? npm = OnPath("npm");
        Skip.If(node is null || npm is null, "Playwright needs node and npm, which are not on PATH");
        string folder = Path.Combine(Repo.Root, "tests", "browser");
        if (!Directory.Exists(Path.Combine(folder, "node_modules", "playwright-core")))
        {
            Run install = Run.Program(
                npm,
                ["install", "--no-package-lock", "--no-audit", "--no-fund"],
                directory: folder
            );
            Skip.If(install.ExitCode != 0, $"npm could not install Playwright: {install.Error}");
        }

        Run run = Run.Program(node, ["--test-reporter=tap", "page.test.js", Run.Cli, browser], directory: folder);

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        Assert.Matches(@"# pass [1-9]", run.Output);
    }

    private static string? OnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
}
