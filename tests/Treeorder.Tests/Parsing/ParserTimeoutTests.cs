using Treeorder.Parsing;
using Treeorder.Processes;

namespace Treeorder.Tests.Parsing;

public sealed class ParserTimeoutTests : IDisposable
{
    private const string Answer = """read -r line; printf '1\ta\t_\tX\t_\t_\t0\troot\t_\t_\n\n'""";

    // The loop runs in a child of the parser, as under a wrapper script. It never sleeps, however busy the machine is.
    private const string Spin = "(while :; do :; done); exit";

    private static readonly SourceLine Line = new("text", 7, ["a"]);

    private readonly Scratch scratch = new();
    private readonly List<Notice> heard = [];

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void A_parser_that_computes_draws_no_warning_but_still_times_out()
    {
        ParserRun run = Toy(Spin) with { Timeout = TimeSpan.FromMilliseconds(500) };

        var error = Assert.Throws<InputException>(() => Read(run));

        Assert.EndsWith("has not answered this line for 0.5 s, and was stopped", error.Message);
        Assert.Empty(heard);
    }

    [SkippableFact]
    public void A_parser_that_holds_its_output_back_draws_a_warning()
    {
        ParserRun run = Toy($"cat >/dev/null; {Answer}") with { Timeout = TimeSpan.FromMinutes(1) };
        using var warned = new ManualResetEventSlim();
        IEnumerable<SourceLine> OpenPipe()
        {
            yield return Line;
            warned.Wait(run.Timeout!.Value);
        }
        using IDisposable listening = Notices.Listen(notice =>
        {
            heard.Add(notice);
            warned.Set();
        });

        Assert.Single(run.Read(OpenPipe()));

        Assert.Matches("^warning: text:7: .*still waiting. It is idle", heard[0].ToString());
    }

    [SkippableFact]
    public void A_parser_that_computes_after_its_last_answer_gets_longer_to_end()
    {
        ParserRun run = Toy($"{Answer}; {Spin}") with { LongWork = TimeSpan.FromMilliseconds(500) };

        Read(run);

        Assert.Matches(@"has not ended 0\.[5-7] s later; it is stopped", heard[^1].Text);
    }

    [Theory]
    [InlineData(1000, "text:7: the parser 'command:toy' has not answered this line for 0.3 s, but is still computing")]
    [InlineData(20, "warning: text:7: the parser 'command:toy' has not answered this line for 0.3 s; still waiting")]
    public void Only_idle_time_counts_towards_the_warning(int stepsOfWork, string expected)
    {
        var run = new ParserRun(Parser.Of("command:toy"))
        {
            WarnAfter = TimeSpan.FromMilliseconds(100),
            LongWork = TimeSpan.FromMilliseconds(300),
        };
        var answer = new TaskCompletionSource();
        using IDisposable listening = Notices.Listen(notice =>
        {
            heard.Add(notice);
            answer.SetResult();
        });

        new ParserTimeout(run, () => stepsOfWork-- > 0).Await(answer.Task, Line);

        Assert.StartsWith(expected, Assert.Single(heard).ToString());
    }

    private ParserRun Toy(string script)
    {
        Skip.IfNot(ProcessActivity.IsKnown, "only Linux tells whether a process is working");
        return new ParserRun(Parser.Of($"command:sh '{scratch.Write("parser.sh", script)}'"))
        {
            WarnAfter = TimeSpan.FromMilliseconds(200),
        };
    }

    private void Read(ParserRun run)
    {
        using IDisposable listening = Notices.Listen(heard.Add);
        Assert.Single(run.Read([Line]));
    }
}
