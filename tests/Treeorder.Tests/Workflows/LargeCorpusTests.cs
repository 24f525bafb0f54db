using Treeorder.Files;
using Treeorder.Recipes;
using Treeorder.Workflows;

namespace Treeorder.Tests.Workflows;

/// <summary>What the recipe does for a large corpus, brought down to a toy's size by its options.</summary>
public sealed class LargeCorpusTests : IDisposable
{
    private const string Sample = "out/parts/sample/train.source.gz";
    private const string Table = "out/parts/system/phrase-table.gz";

    private readonly ToyRun toy = new();

    public void Dispose() => toy.Dispose();

    [Fact]
    public void ASampleIsSpreadOverTheUsableLinesAndGrowsByAddingLines()
    {
        int[] lengths = [.. Enumerable.Range(0, 3000).Select(line => new[] { 10, 0, 201 }[line % 3])];
        int[] Lines(long words) => [.. CorpusSample.Draw(lengths, words)!.Select(Enumerable.Range(0, lengths.Length))];

        int[] small = Lines(2000);

        Assert.Equal(200, small.Length);
        Assert.All(small, line => Assert.Equal(10, lengths[line]));
        Assert.All(small.CountBy(line => line / 750), quarter => Assert.InRange(quarter.Value, 30, 70));
        Assert.Empty(small.Except(Lines(4000)));
        Assert.Null(CorpusSample.Draw(lengths, lengths.Sum()));
    }

    [SkippableFact]
    public void OnlyTheSampleNeedsTrees()
    {
        toy.Options["--max-words"] = "20";
        toy.Options["--parses"] = null;
        toy.Improve("out").Succeeded();
        string[] sample = [.. LineReader.Lines(toy.Files[Sample])];
        Assert.Equal(5, sample.Length);
        Assert.Empty(ToyRun.Made(toy.Improve("out").Succeeded().Error));

        // No tree has the word "mice".
        toy.WriteLines(
            "train.en",
            [.. File.ReadLines(toy.Files["train.en"]).Select(line => sample.Contains(line) ? line : "mice see cats .")]
        );
        toy.Options["--parses"] = "trees.conllu";
        toy.Improve("out").Succeeded();

        Assert.Equal(5, toy.Read("out/parts/train.conllu").Split("\troot\t").Length - 1);
        Assert.Contains(LineReader.Lines(toy.Files[Table]), line => line.Contains("mice"));
        toy.Options["--seed"] = "7";
        Assert.DoesNotContain("parts/train.conllu", ToyRun.Made(toy.Improve("out").Succeeded().Error));
        toy.Options["--max-words"] = "48";
        toy.Improve("out").Refused("train.en:", "no parse of 'mice see cats .'");
    }

    [SkippableFact]
    public void RemovedTextTablesComeBackOnlyWhenTheyAreNeeded()
    {
        string[] Made() => ToyRun.Made(toy.Improve("out").Succeeded().Error);
        Made();
        byte[] table = File.ReadAllBytes(toy.Files[Table]);

        toy.Options["--text-tables"] = "remove";
        Assert.Empty(Made());
        Assert.False(File.Exists(toy.Files[Table]));
        Assert.False(File.Exists(toy.Files["out/for-moses.ini"]));
        Assert.Equal("neko inu miru .", toy.Translate("out", "cats see dogs .\n").Succeeded().Output.Trim());

        toy.Options["--text-tables"] = null;
        Directory.Move(toy.Files["out"], toy.Files["moved"]);
        Assert.Empty(ToyRun.Made(toy.Improve("moved").Succeeded().Error));
        Directory.Move(toy.Files["moved"], toy.Files["out"]);

        toy.Options["--text-tables"] = "remove";
        File.Delete(toy.Files["out/parts/system/binary/moses.ini"]);
        Assert.Equal(["parts/system/moses.ini", "parts/system/binary/moses.ini"], Made());
        Assert.False(File.Exists(toy.Files[Table]));

        toy.Options["--text-tables"] = "keep";
        Assert.Equal(["parts/system/moses.ini", "for-moses.ini"], Made());
        Assert.Equal(table, File.ReadAllBytes(toy.Files[Table]));
    }

    [SkippableFact]
    public void AUsersOwnIniForMosesIsKeptAndDoesNotStopTheRun()
    {
        toy.Options["--text-tables"] = "remove";
        toy.Improve("out").Succeeded();
        string own = toy.Files.Write("out/for-moses.ini", "mine\n");

        toy.Options["--text-tables"] = "keep";
        Run run = toy.Improve("out").Succeeded();

        Assert.Contains("for-moses.ini was not written", run.Error);
        Assert.DoesNotContain("for-moses.ini", run.Output);
        Assert.Equal("mine\n", File.ReadAllText(own));
    }

    [Fact]
    public void ALargeTextIsCompressedUnlessTheFolderHasItPlain()
    {
        string small = toy.Files["train.en"];
        string large = toy.Files.Write("large", new string('a', 1 << 20));
        var request = new FolderRequest(toy.Files["out"], "improve");
        using (var first = new WorkFolder(request))
        {
            first.Write(first.CompressedIfLarge("plain", small), "text\n");
            first.Write(first.CompressedIfLarge("packed", large), "text\n");
        }
        using var folder = new WorkFolder(request);

        Assert.Equal("plain", folder.CompressedIfLarge("plain", large));
        Assert.Equal("packed.gz", folder.CompressedIfLarge("packed", small));
        Assert.Equal(["text"], LineReader.Lines(folder["packed.gz"]));
    }

    [SkippableFact]
    public void BuildReadsItsCompressedTextsAndParsesOnlyTheSample()
    {
        // Blanks at a line's end make the file large, and add no work.
        string padding = new(' ', 1 << 14);
        toy.WriteLines(
            "raw.en",
            File.ReadLines(ImprovedDemo.Demo("train.en")).Take(300).Select(line => line + padding)
        );
        toy.WriteLines("raw.ja", File.ReadLines(ImprovedDemo.Demo("train.ja")).Take(300));
        string[] arguments =
        [
            .. "build --source raw.en --target raw.ja --output out --max-words 500 --subwords never".Split(' '),
            .. "--rounds 2 --nbest-size 10 --threads 1 --text-tables remove".Split(' '),
            .. new[] { "--parses", ImprovedDemo.Trees, "--decoder", toy.Options["--decoder"]! },
        ];

        string[] made = ToyRun.Made(toy.Treeorder(arguments).Succeeded().Error);

        Assert.Contains("parts/corpus/train.source.gz", made);
        Assert.InRange(LineReader.Lines(toy.Files[Sample]).Sum(line => line.Split(' ').Length), 450, 500);
        Assert.Empty(ToyRun.Made(toy.Treeorder(arguments).Succeeded().Error));
    }
}
