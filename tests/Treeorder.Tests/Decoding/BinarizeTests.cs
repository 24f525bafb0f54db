using System.Collections.Concurrent;
using Treeorder.Decoding;

namespace Treeorder.Tests.Decoding;

public sealed class BinarizeTests
{
    private const string Script = """
        #!/bin/sh
        echo 'treeorder-decoder: writing the models: 37%, 9 s left' >&2
        echo "no room, with $5 $6" >&2
        exit 1
        """;

    [SkippableFact]
    public void The_decoders_progress_moves_the_meter_and_stays_out_of_a_failure()
    {
        Skip.If(OperatingSystem.IsWindows(), "the test decoder is a shell script");
        using var files = new Scratch();
        files.Script("decoder", Script);
        var decoder = new Decoder { Program = files["decoder"], Threads = 3 };
        var ended = new ConcurrentBag<Meter>();
        Meter.Ended += ended.Add;

        string failure = Assert.Throws<InputException>(() => decoder.Binarize("moses.ini", files["binary"])).Message;
        Meter.Ended -= ended.Add;

        Assert.EndsWith("status 1: no room, with -threads 3", failure);
        Assert.Contains(ended, meter => meter is { Task: "writing the models in binary form", Done: 37, Total: 100 });
    }
}
