using System.Text.Json.Nodes;
using Treeorder.Inspection;

namespace Treeorder.Tests.Inspection;

public sealed class WeightsAndStatsTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string weights,
        parses,
        links;

    public WeightsAndStatsTests()
    {
        weights = scratch.Write(
            "w",
            "LM0= 0.5\nDS_hc_TL_VERB_obj_left_sw 0.3\nDS_hc_TL_VERB_obj_left_io -0.12\nDS_hc_LL_root_nsubj_right_sw 0.2\nPath_nsubj_objR_swapped -0.1\n"
        );
        parses = scratch.Write(
            "p",
            string.Concat(
                Enumerable.Repeat(Trees.ToConllu("she|PRON|2|nsubj read|VERB|0|root the|DET|4|det book|NOUN|2|obj"), 4)
            )
        );
        // In source order; the object first; the verb inside its object; the object first, with an unlinked article.
        links = scratch.Write("a", "0-0 1-1 2-2 3-3\n0-0 1-3 2-1 3-2\n0-0 1-2 2-3 3-1\n0-0 1-2 3-1\n");
    }

    public void Dispose() => scratch.Dispose();

    private JsonArray Rows(params string[] more) =>
        JsonNode.Parse(Run.Treeorder(["weights", weights, "--json", .. more]).Succeeded().Output)!["sparse"]!.AsArray();

    [Theory]
    [InlineData("DS_hc_TL_VERB_obj_left_sw", "obj right of its VERB: swapped")]
    [InlineData("DS_sib_LT_nmod%3Aposs_%2C_io", "nmod:poss left of its sibling ',': kept")]
    [InlineData("Path_nsubj_SBA%52_objR_in_order", "path ↑nsubj ↑SBAR ↓obj: kept")]
    [InlineData("SHR_pfirst_W_%E5%9C%A8_D", "block before starts with the word '在': discontinuous")]
    [InlineData("Other_some_thing", "some thing")]
    public void Sparse_names_read_as_words(string name, string expected) =>
        Assert.Equal(expected, Wording.Of(name).ToString());

    [Fact]
    public void A_pairs_two_weights_make_one_row_with_its_counts_and_examples()
    {
        string text = Run.Treeorder("weights", weights, "--parses", parses, "--alignment", links, "--examples", "1")
            .Succeeded()
            .Output;

        Assert.Matches(@"obj right of its VERB +swap +\+0\.4200 +4 +75%\n +she \[read\] the \[book\]  \(.*p:6\)", text);
        Assert.Matches(@"path ↑nsubj ↓obj: swapped +avoid +-0\.1000", text);
    }

    [Theory]
    [InlineData("DS_hc_LL_root_nsubj_right", "--surprising")]
    [InlineData("DS_hc_LL_root_nsubj_right", "--form", "LL")]
    [InlineData("DS_hc_TL_VERB_obj_left", "--min-weight", "0.3")]
    [InlineData("Path_nsubj_objR_swapped", "--feature", "path")]
    public void Filters_choose_rows(string name, params string[] filter) =>
        Assert.Equal(
            name,
            (string)Assert.Single(Rows(["--parses", parses, "--alignment", links, .. filter]))!["name"]!
        );

    [Fact]
    public void A_comparison_has_only_what_changed_with_the_largest_change_first()
    {
        JsonArray rows = Rows(
            "--against",
            scratch.Write("other", "DS_hc_TL_VERB_obj_left_sw 0.4\nDS_sib_LL_a_b_io 1\nPath_nsubj_objR_swapped -0.1\n")
        );

        Assert.Equal(
            [("DS_sib_LL_a_b", 0, -1), ("DS_hc_LL_root_nsubj_right", 0.2, 0), ("DS_hc_TL_VERB_obj_left", 0.42, 0.4)],
            rows.Select(row => ((string)row!["name"]!, (double)row["weight"]!, (double)row["against"]!))
        );
    }

    [Fact]
    public void A_name_given_twice_is_refused_with_both_lines() =>
        Run.Treeorder("weights", scratch.Write("twice", "A_b 1\nA_c 1\nA_b 2\n")).Refused("twice:3:", "line 1");

    [Fact]
    public void Statistics_count_swaps_broken_subtrees_crossings_and_jumps_for_each_system()
    {
        Run run = Run.Treeorder(
            "stats",
            "--parses",
            parses,
            "--alignment",
            links,
            "--derivation",
            scratch.Write("d", "0-3\n0-3\n0-3\n0-3\n"),
            "--names",
            "monotone,gold",
            "--json"
        );

        JsonArray systems = JsonNode.Parse(run.Succeeded().Output)!["systems"]!.AsArray();
        JsonNode monotone = systems[0]!,
            gold = systems[1]!;
        Assert.Equal(
            ("monotone", 0, 1.0, 16),
            (
                (string)monotone["name"]!,
                (int)monotone["crossings"]!,
                (double)monotone["kendallTau"]!,
                (int)monotone["jumps"]![0]!
            )
        );
        Assert.Equal(
            (3, 4, 1, 5),
            (
                (int)gold["reorderedSentences"]!,
                (int)gold["subtrees"]!,
                (int)gold["brokenSubtrees"]!,
                (int)gold["crossings"]!
            )
        );
        Assert.Equal([10, 2, 1, 3, 0], gold["jumps"]!.AsArray().Take(5).Select(words => (int)words!));
        Assert.Equal(
            [("nsubj", "left", 4, 0), ("obj", "right", 4, 3), ("det", "left", 3, 1)],
            gold["relations"]!
                .AsArray()
                .Select(relation =>
                    (
                        (string)relation!["label"]!,
                        (string)relation["side"]!,
                        (int)relation["pairs"]!,
                        (int)relation["swapped"]!
                    )
                )
        );
    }

    [Fact]
    public void A_trace_without_links_draws_a_warning()
    {
        Run run = Run.Treeorder("stats", "--parses", parses, "--trace", scratch.Write("t", "x |0-0| y |2-3| z |1-1|\n"))
            .Succeeded();

        Assert.Matches(@"obj right of its head +100% of +1", run.Output);
        Assert.Contains("decode with -print-alignment-info", run.Error);
    }
}
