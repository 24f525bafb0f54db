using Treeorder.Decoding;
using Treeorder.Moses;

namespace Treeorder.Tests.Decoding;

public sealed class DecoderIniTests
{
    // Like Moses, it opens the table as the ini spells it. It prints that in place of a translation.
    private const string Script = """
        #!/bin/sh
        cat "$(sed -n 's/.* path=//p' "$2")"
        """;

    [SkippableTheory]
    [InlineData("table", true)]
    [InlineData("/another/machine/table", false)]
    public void Another_decoder_finds_the_files_that_we_find(string path, bool isRewritten)
    {
        Skip.If(OperatingSystem.IsWindows(), "the test decoder is a shell script");
        using var files = new Scratch();
        files.Script("moses", Script);
        files.Write("system/table", "found\n");
        string config = files.Write(
            "system/moses.ini",
            $"[feature]\nPhraseDictionaryMemory num-features=1 path={path}\n"
        );
        using IDisposable quiet = Notices.Listen(_ => { });
        if (isRewritten)
        {
            MosesIni.Read(config).Write(config, root: files["system"]);
        }

        new Decoder { Program = files["moses"] }.Decode(config, new SourceText("text", ["a"]), files["out"]);

        Assert.Equal("found\n", File.ReadAllText(files["out"]));
        Assert.False(Directory.Exists(files["out.work"]));
    }
}
