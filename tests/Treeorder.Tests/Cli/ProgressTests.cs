using Treeorder.Cli.Terminal;

namespace Treeorder.Tests.Cli;

public class ProgressTests
{
    private static MeterText Decoding(int done, int seconds) =>
        new("decoding", done, 200, TimeSpan.FromSeconds(seconds));

    [Fact]
    public void ATerminalGetsABarWithTheTimeLeftAndMessagesEraseIt()
    {
        var screen = new StringWriter { NewLine = "\n" };
        var display = new ProgressDisplay(screen, () => 80);

        display.Show(this, Decoding(1, 0));
        Assert.Equal("", screen.ToString());
        display.Show(this, Decoding(50, 30));
        display.WriteLine("round 1");

        Assert.Equal("\r\e[Kdecoding [#####---------------]  25% 1 min 30 s left\r\e[Kround 1\n", screen.ToString());
    }

    [Fact]
    public void ALogGetsPlainLinesThatGrowRarer()
    {
        var log = new StringWriter { NewLine = "\n" };
        var display = new ProgressDisplay(log, () => null);

        for (int second = 0; second <= 25; second++)
        {
            display.Show(this, Decoding(2 * second, second));
        }

        string[] expected =
        [
            "decoding: 5%, 1 min 35 s left",
            "decoding: 10%, 1 min 30 s left",
            "decoding: 20%, 1 min 20 s left",
            "",
        ];
        Assert.Equal(expected, log.ToString().Split('\n'));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(45)]
    [InlineData(60)]
    public void ABarNeverWraps(int columns)
    {
        string bar = new MeterText("reading " + new string('語', 40), 1, 2, TimeSpan.FromSeconds(9)).Bar(columns);

        Assert.InRange(bar.Length + bar.Count('語'), columns - 2, columns - 1);
    }

    [Fact]
    public void WorkOfUnknownSizeShowsItsTime() =>
        Assert.Equal("fitting: 2 h 5 min so far", new MeterText("fitting", 0, 0, TimeSpan.FromMinutes(125)).Plain());
}
