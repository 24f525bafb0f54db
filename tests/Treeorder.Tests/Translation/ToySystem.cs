using Treeorder.Syntax;
using Treeorder.Workflows;

namespace Treeorder.Tests.Translation;

/// <summary>A system's folder, with stand-ins for a parser and a decoder that obey certain words.</summary>
internal sealed class ToySystem : IDisposable
{
    // Every word hangs on the first.
    private const string ParserScript = """
        set -f
        echo $$ > parser.pid
        while read -r line; do
            case $line in
                *unparsable*) echo 'no rule for it' >&2; exit 3 ;;
                *dropped*) continue ;;
                *slow*) sh -c 'echo $$ > helper.new; mv helper.new helper.pid; exec sleep 1000' ;;
            esac
            id=0
            for word in $line; do
                id=$((id + 1))
                printf '%s\t%s\t_\tX\t_\t_\t%s\tdep\t_\t_\n' $id "$word" $((id > 1))
            done
            echo
        done
        """;

    // It translates into capitals, and keeps what it was given.
    private const string DecoderScript = """
        #!/bin/sh
        [ ! -f broken ] || { echo 'no such table' >&2; exit 1; }
        echo $$ > decoder.pid
        echo "$@" >> calls
        count=0
        while IFS= read -r line; do
            count=$((count + 1))
            printf '%s\n' "$line" >> given
            case $line in
                *fatal*) printf 'HALF'; kill -KILL $$ ;;
                *final*) touch broken; exit 1 ;;
                *refused*) echo "toy: standard input:$count: a cause" >&2; exit 1 ;;
                *odd*) echo "toy: warning: standard input:$count: it is odd" >&2 ;;
            esac
            printf '%s\n' "$line" | cut -f 1 | tr a-z A-Z
        done
        """;

    public ToySystem()
    {
        Skip.If(OperatingSystem.IsWindows(), "the stand-ins are shell scripts");
        Files.Write("project/parser.sh", ParserScript);
        Files.Write("project/system/moses.ini", "[feature]\nWordPenalty\n[weight]\nWordPenalty0= 1\n");
        Files.Script("decoder", DecoderScript);
        Record(Treeorder.Parsing.Parser.Of("command:sh parser.sh").RunningIn(Files["project"]));
    }

    public Scratch Files { get; } = new();

    public string Folder => Files["project/system"];

    public void Record(Treeorder.Parsing.Parser? parser)
    {
        var record = new SystemRecord(SystemRecord.CurrentVersion, TagColumn.Upos, true) { Decoder = Files["decoder"] };
        Files.Write($"project/system/{SystemRecord.FileName}", record.WithParser(parser, Folder).ToJson());
    }

    public Run Translate(string text, params string[] options) =>
        Run.Program(Run.Cli, ["translate", "--system", Folder, .. options], text);

    public void Dispose() => Files.Dispose();
}
