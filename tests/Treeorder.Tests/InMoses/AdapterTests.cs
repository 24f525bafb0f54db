using Treeorder.Moses;
using static Treeorder.Tests.InMoses.Decoders;

namespace Treeorder.Tests.InMoses;

public sealed class AdapterTests(DemoSystem system) : IClassFixture<DemoSystem>, IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("0")]
    [InlineData("1")]
    public void Both_decoders_score_a_derivation_alike(string search)
    {
        List<Entry> inMoses = NBest(Linked, system.Featured, DemoSystem.Input, "-search-algorithm", search);
        AssertSameScores(inMoses, NBest(Ours, system.Featured, DemoSystem.Input, "-search-algorithm", search));
        Assert.Superset(
            new HashSet<string> { "DS", "DDP0", "RS0", "Path", "SHR", "SM0" },
            inMoses.SelectMany(entry => entry.Features.Keys).Select(name => name.Split('_')[0]).ToHashSet()
        );
    }

    [SkippableFact]
    public void The_total_is_the_weighted_sum_of_the_printed_features()
    {
        List<Entry> entries = NBest(Linked, system.Featured, DemoSystem.Input);
        NamedWeights named = WeightsFile.ReadAny(system.Featured);
        var weights = named
            .Dense.SelectMany(dense =>
                dense.Value.Select((weight, i) => KeyValuePair.Create($"{dense.Key}_{i}", weight))
            )
            .Concat(named.Sparse)
            .ToDictionary();
        Assert.NotEmpty(named.Sparse);
        // Unknown words cost 100 each, which lists do not show.
        Assert.All(entries, entry =>
            Assert.Equal(
                0,
                Math.IEEERemainder(
                    entry.Total - entry.Features.Sum(feature => feature.Value * weights.GetValueOrDefault(feature.Key)),
                    100
                ),
                tolerance: 2e-3
            )
        );
    }

    [SkippableFact]
    public void Naming_at_every_hypothesis_gives_the_same_list() =>
        AssertSameScores(
            NBest(Linked, system.Featured, DemoSystem.Input),
            NBest(
                Linked,
                system.Featured,
                DemoSystem.Input,
                "-translation-details",
                scratch["details"],
                "-threads",
                "3"
            )
        );

    [SkippableFact]
    public void Threads_change_no_byte() =>
        Assert.Equal(
            NBestText(Linked, system.Featured, $"\n{DemoSystem.Input}"),
            NBestText(Linked, system.Featured, $"\n{DemoSystem.Input}", "-threads", "4")
        );

    [SkippableFact]
    public void Without_our_features_it_is_stock_Moses()
    {
        Assert.Equal(
            NBestText(Stock, system.Plain, DemoSystem.Input),
            NBestText(Linked, system.Plain, DemoSystem.Input)
        );
        Assert.Equal(
            Decode(Stock, system.Plain, "", "-show-weights").Succeeded().Output,
            Decode(Linked, system.Plain, "", "-show-weights").Output
        );
    }

    [SkippableFact]
    public void Tuners_see_the_same_weights_in_both_decoders()
    {
        IEnumerable<string> Shown(string program) =>
            Decode(program, system.Featured, "", "-show-weights")
                .Succeeded()
                .Output.Split(' ', '\n')
                .Select(token => double.TryParse(token, out double weight) ? $"{weight:F5}" : token);
        Assert.Equal(Shown(Linked), Shown(Ours));
    }

    [SkippableFact]
    public void A_tree_in_the_line_serves_as_its_parse()
    {
        string expected = NBestText(Linked, system.Featured, DemoSystem.Input);
        string config = AllFeatures.With(system.Featured, "parses", null, scratch);
        string factored = string.Concat(DemoSystem.FactoredInput().Select(words => $"{string.Join(' ', words)}\n"));
        string tabbed = string.Concat(
            DemoSystem
                .FactoredInput()
                .Select(words =>
                    $"{string.Join(' ', words.Select(word => word.Split('|')[0]))}\t{string.Join(' ', words.Select(word => word.Split('|', 2)[1]))}\n"
                )
        );
        string[] factors = ["-input-factors", "0", "1", "2", "3"],
            columns = ["-inputtype", "5"];

        Assert.Equal(expected, NBestText(Linked, config, factored, factors));
        Assert.Equal(expected, NBestText(Linked, config, tabbed, columns));
        AssertSameScores(NBest(Linked, config, factored, factors), NBest(Ours, config, factored, factors));
        AssertSameScores(NBest(Linked, config, tabbed, columns), NBest(Ours, config, tabbed, columns));
    }

    [SkippableFact]
    public void Other_factors_are_not_taken_for_a_tree()
    {
        string factored = string.Concat(
            DemoSystem
                .FactoredInput()
                .Select(words => $"{string.Join(' ', words.Select(word => $"{word.Split('|')[0]}|lemma|N|sg"))}\n")
        );
        Assert.Equal(
            NBestText(Linked, system.Featured, DemoSystem.Input),
            NBestText(Linked, system.Featured, factored, "-input-factors", "0", "1", "2", "3")
        );
    }

    [SkippableTheory]
    [InlineData("exclusive")]
    [InlineData("inclusive")]
    public void Our_features_see_a_sentence_without_its_forced_translations(string policy)
    {
        // The language model knows this word, and its probability makes it beat the table's.
        const string forced = "料理人";
        // Were the markup among its words, the sentence would have no parse.
        string[] words = DemoSystem.Input.Split('\n')[0].Split(' ');
        string marked =
            $"<n translation=\"{forced}\" prob=\"1e20\">{words[0]} {words[1]}</n> {string.Join(' ', words[2..])}\n";
        string list = scratch.Write("list", NBestText(Linked, system.Featured, marked, "-xml-input", policy));
        string plain = scratch.Write("plain", $"{string.Join(' ', words)}\n");

        Assert.Matches($"{forced}.* DS_", File.ReadAllText(list));
        Run.Treeorder("inspect", "--config", system.Featured, "--source", plain, "--nbest", list, "--verify")
            .Succeeded();
    }

    [SkippableFact]
    public void A_reader_that_leaves_ends_it_as_it_ends_Moses()
    {
        // The loop waits until the pipe's reader has gone. .NET's children inherit an ignored SIGPIPE.
        const string script = "(while (echo) 2> /dev/null; do :; done; \"$@\"; echo status $? >&2) | true";
        string[] decoder = [Linked, "-v", "0", "-f", system.Featured, "-i", DemoSystem.Demo("test.en")];
        Run run = Run.Program("env", ["--default-signal=PIPE", "sh", "-c", script, "sh", .. decoder]);
        Assert.EndsWith("status 141\n", run.Error);
    }

    [SkippableFact]
    public void Skipped_sentences_are_counted()
    {
        Run run = Decode(
                Linked,
                AllFeatures.With(system.Featured, "missing", "skip", scratch),
                $"girl the\n\n{DemoSystem.Input}cook the\n"
            )
            .Succeeded();
        Assert.Equal(DemoSystem.Input.Count('\n') + 3, run.Lines.Length);
        Assert.Contains("2 of the sentences had no parse", run.Error);
    }

    [SkippableTheory]
    [InlineData("", "input line 2", "no parse")]
    [InlineData("-threads,3", "input line 2", "no parse")]
    [InlineData("-daemon", "-daemon", "fork")]
    [InlineData("-inputtype,2", "lattice", "one sequence of words")]
    [InlineData("-search-algorithm,3", "chart decoding", "left to right")]
    [InlineData("-feature-overwrite,RS0 model=absent.model", "absent.model", "")]
    [InlineData("-feature-add,DependencyPath name=P2 colour=red", "DependencyPath", "unknown option 'colour'")]
    [InlineData("-weight-overwrite,DDP0= 1 2", "DDP0", "gives it 2")]
    public void A_failure_is_one_message(string flags, string subject, string cause)
    {
        Run run = Decode(
            Linked,
            system.Featured,
            "\nthe girl the\n",
            flags.Split(',', StringSplitOptions.RemoveEmptyEntries)
        );
        run.Refused(subject, cause);
        Assert.Single(run.Error.Split('\n'), line => line.StartsWith("treeorder: ", StringComparison.Ordinal));
    }
}
