using System.Text;
using Treeorder.Moses;
using Treeorder.Parsing;
using Treeorder.Translation;
using Treeorder.Workflows;
using Decoder = Treeorder.Decoding.Decoder;

namespace Treeorder.Tests.Translation;

public sealed class TranslateTests
{
    [SkippableFact]
    public void Each_faulty_line_is_copied_and_named_and_the_rest_is_kept()
    {
        using var system = new ToySystem();
        string tooMany = string.Join(' ', Enumerable.Repeat("w", Limits.Words + 1));
        (string Line, string Cause)[] faults =
        [
            ("caf\u00E9 au lait", "is not UTF-8"),
            ("a\0b", "a NUL byte"),
            (tooMany, "the limit is 1024"),
            ("so <3 it", "is not closed"),
            ("an unparsable one", "status 3: no rule for it"),
            ("a dropped one", "without a tree"),
            ("a fatal one", "status 137"),
            ("a refused one", "a cause"),
        ];
        string text = string.Concat(faults.Select(fault => $"good\n{fault.Line}\n")) + "\nodd";
        string source = system.Files.Write("text", Encoding.Latin1.GetBytes(text));
        string output = system.Files["output"];

        Run run = system.Translate("", "--source", source, "--output", output, "--decoder-flags", "-xi exclusive");

        run.Refused("8 of 18 lines could not be translated", $"{source}:18: it is odd");
        string copied = text.Replace('\u00E9', '\uFFFD').Replace('\0', '\uFFFD');
        Assert.Equal(copied.Replace("good", "GOOD").Replace("odd", "ODD\n"), File.ReadAllText(output));
        foreach ((int i, (_, string cause)) in faults.Index())
        {
            Assert.Contains(
                cause,
                Assert.Single(run.Error.Split('\n'), line => line.Contains($"{source}:{2 * i + 2}: "))
            );
        }
    }

    [SkippableFact]
    public void A_line_without_a_stored_tree_is_copied_and_a_missing_file_of_trees_is_refused()
    {
        using var system = new ToySystem();
        string trees = system.Files.Write("trees", Syntax.Rows.ToConllu("1 a 0 // 1 c 0"));

        Run run = system.Translate("a\nb\nc\n", "--parses", trees);
        Run missing = system.Translate("a\n", "--parses", trees + "s");

        run.Refused("standard input:2: copied");
        Assert.Equal(["A", "b", "C"], run.Lines);
        missing.Refused("no such file");
        Assert.Empty(missing.Output);
    }

    [SkippableFact]
    public void A_system_that_breaks_ends_the_run_and_only_finished_lines_replace_the_output()
    {
        using var system = new ToySystem();
        string output = system.Files["output"];

        system.Translate("\nfinal\nb\n", "--output", output).Refused("ends after line 1", "no such table");
        Assert.Equal("\n", File.ReadAllText(output));

        system.Translate("a\n", "--output", output).Refused("no such table");
        Assert.Equal("\n", File.ReadAllText(output));
        system.Translate("", "--source", output, "--output", output).Refused("is the text itself");
    }

    [SkippableFact]
    public void A_parser_that_stays_silent_is_stopped()
    {
        using var system = new ToySystem();
        var parser = new ParserRun(SystemRecord.Read(system.Folder).OpenParser(system.Folder)!)
        {
            Timeout = TimeSpan.FromMilliseconds(200),
        };

        var error = Assert.Throws<InputException>(() => parser.Read([new SourceLine("text", 7, ["slow"])]).ToList());

        Assert.Matches("^text:7: .*has not answered this line for 0.2 s, and was stopped", error.Message);
    }

    [SkippableFact]
    public void A_bar_in_a_word_loses_no_text_unless_all_words_have_factors()
    {
        using var system = new ToySystem();
        const string text = "1|2|3 | <n translation=\"x||y\">4|5</n>\na|N\rb|V\n";

        Run run = system.Translate(text, "--decoder-flags", "-xml-input exclusive").Succeeded();

        string[] given = [.. File.ReadLines(Path.Combine(system.Folder, "given")).Select(line => line.Split('\t')[0])];
        Assert.Equal(["1&#124;2&#124;3 &#124; <n translation=\"x||y\">4&#124;5</n>", "a|N b|V"], given);
        Assert.StartsWith("1|2|3 | ", run.Output);
        Assert.Contains("input:1: '1|2|3' holds '|', which is taken for a plain bar", run.Error);
        Assert.Contains("input:2: 'a|N' holds '|', at which the decoder cuts it to 'a'", run.Error);
    }

    [SkippableFact]
    public void The_parser_is_found_when_the_system_moves_with_its_project_or_alone()
    {
        using var system = new ToySystem();
        Run From(string folder) => Run.Program(Run.Cli, ["translate", "--system", system.Files[folder]], "a\n");

        Directory.Move(system.Folder, system.Files["alone"]);
        Assert.Equal("A\n", From("alone").Succeeded().Output);

        Directory.Move(system.Files["alone"], system.Folder);
        Directory.Move(system.Files["project"], system.Files["moved"]);
        Assert.Equal("A\n", From("moved/system").Succeeded().Output);

        File.Delete(system.Files["moved/parser.sh"]);
        Run lost = From("moved/system");
        lost.Refused("names 'parser.sh', which is no longer in", "--parser names another");
        Assert.Empty(lost.Output);
    }

    [Fact]
    public void A_parser_lists_the_files_that_its_command_names()
    {
        using var files = new Scratch();
        string[] named =
        [
            files.Write("run", "1"),
            files.Write("my script", "2"),
            files.Write("en.bin", "3"),
            files.Write("tidy", "4"),
        ];
        Parser parser = Parser.Of("command:./run 'my script' --model=en.bin . absent -c 'cat|sh tidy'");

        Assert.Equal(named, parser.RunningIn(files.Root).NamedFiles());
        Assert.Empty(Parser.Of("command:run").RunningIn(files.Root).NamedFiles());
    }

    [SkippableFact]
    public void A_system_without_trees_gets_plain_sentences_and_a_line_may_have_several()
    {
        using var system = new ToySystem();
        string config = Path.Combine(system.Folder, SystemRecord.IniName);
        var translator = new Translator(
            MosesIni.Read(config),
            config,
            new Decoder { Program = system.Files["decoder"] }
        )
        {
            Split = line =>
                new(line.Split('.', StringSplitOptions.RemoveEmptyEntries), parts => string.Join('+', parts)),
        };
        using IDisposable quiet = Notices.Listen(_ => { });

        TranslatedLine[] lines = [.. translator.Translate(system.Files.Write("text", "a.b\n\nc.refused.d\n"))];

        Assert.Equal([new("A+B", false), new("", false), new("C+refused+D", true)], lines);
        Assert.DoesNotContain("inputtype", File.ReadAllText(Path.Combine(system.Folder, "calls")));
        Assert.DoesNotContain('\t', File.ReadAllText(Path.Combine(system.Folder, "given")));
    }
}
