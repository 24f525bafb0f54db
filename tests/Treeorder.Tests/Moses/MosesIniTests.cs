using System.Text;
using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Tests.Moses;

public sealed class MosesIniTests
{
    private const string Plain =
        "[distortion-limit]\n6\n\n[feature]\nDistortion\nKENLM name=LM0 order=3\nDistortion\n\n[weight]\nLM0= 0.5\nDistortion1= -1e-07 2\n";

    [Fact]
    public void Features_are_named_as_Moses_names_them()
    {
        MosesIni ini = Read(Plain);
        Assert.Equal(["Distortion0", "LM0", "Distortion1"], ini.Features.Select(feature => feature.Name));
        Assert.Equal(Plain, ini.Copy().ToString());
    }

    [Fact]
    public void Comments_blanks_and_encodings_change_nothing()
    {
        using var files = new Scratch();
        string messy =
            "# top\n"
            + Plain.Replace("LM0= 0.5", "LM0= 9\n\tLM0=\t.5  # the last wins").Replace("\n", " \r\n").TrimEnd();
        Assert.Equal(
            Plain,
            MosesIni
                .Read(files.Write("a.ini", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(messy)]))
                .ToString()
        );
    }

    [Theory]
    [InlineData("LM0= 0.5", "LM0= 0,5", "text:10: expected a finite number, found '0,5'; write decimals with a point")]
    [InlineData("LM0= 0.5", "LM0 0.5", "text:10: expected weights such as")]
    [InlineData("order=3", "path=my lm", "text:6: expected key=value, found 'lm'")]
    [InlineData("name=LM0", "name=Distortion0", "text:6: the feature name Distortion0 is already taken on line 5")]
    [InlineData("[feature]", "[ttable-file]", "text: this is the layout of Moses 1.0")]
    public void Faults_are_refused_with_their_line(string good, string bad, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Read(Plain.Replace(good, bad))).Message);

    [Fact]
    public void Sparse_weights_of_the_ini_override_those_of_its_file()
    {
        using var files = new Scratch();
        files.Write("sparse", "# a comment\nDS_a 1\nDS_b 2\n");
        NamedWeights weights = WeightsFile.ReadAny(files.Write("a.ini", Plain + "DS_b= 3\n[weight-file]\nsparse\n"));
        Assert.Equal(new Dictionary<string, double> { ["DS_a"] = 1, ["DS_b"] = 3 }, weights.Sparse);
        Assert.Equal(["LM0", "Distortion1"], weights.Dense.Keys);
    }

    [Fact]
    public void Only_the_options_that_name_files_become_absolute()
    {
        using var files = new Scratch();
        string words = files.Write("words", "");
        MosesIni
            .Read(
                files.Write(
                    "a.ini",
                    "[feature]\nEditOps scores=dis\nWordTranslationFeature source-path=words target-path=words\n"
                        + "DependencySwap parses=words,words tags=upos\n"
                )
            )
            .Write(files["b.ini"]);

        Assert.Equal(
            [
                "EditOps scores=dis",
                $"WordTranslationFeature source-path={words} target-path={words}",
                $"DependencySwap parses={words},{words} tags=upos",
            ],
            MosesIni.Read(files["b.ini"]).Features.Select(feature => feature.ToString())
        );
    }

    [Fact]
    public void A_weight_given_twice_is_refused_with_both_lines() =>
        Assert.Equal(
            "text:3: DS_a already has a weight on line 1",
            Assert.Throws<InputException>(() => WeightsFile.Read(LineReader.OfText("DS_a 1\nDS_b 1\nDS_a 2\n"))).Message
        );

    [Fact]
    public void Weights_are_read_back_exactly()
    {
        using var files = new Scratch();
        var weights = new NamedWeights(
            new() { ["TM0"] = [0.1 + 0.2, -1e-30] },
            new() { ["DS_語"] = 1.0 / 3, ["W_="] = 2 }
        );
        WeightsFile.Write(files["w.gz"], weights, "two\nlines");
        NamedWeights read = WeightsFile.ReadAny(files["w.gz"]);
        Assert.Equal(weights.Dense["TM0"], read.Dense["TM0"]);
        Assert.Equal(weights.Sparse, read.Sparse);
    }

    private static MosesIni Read(string text) => MosesIni.Read(LineReader.OfText(text));
}
