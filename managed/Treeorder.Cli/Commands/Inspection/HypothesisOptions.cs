using System.CommandLine;
using Treeorder.Cli.Commands.Tuning;
using Treeorder.Cli.Terminal;
using Treeorder.Corpus;
using Treeorder.Inspection.Reading;
using Treeorder.Moses;
using Treeorder.Syntax;

namespace Treeorder.Cli.Commands.Inspection;

/// <summary>The files that "inspect" and "stats" read sentences and their orders from.</summary>
internal sealed class HypothesisOptions
{
    private readonly Option<string> parses = Options.Parses(required: false);
    private readonly Option<string> source = Options.File(
        "--source",
        "The decoder's input, or the source text of --alignment. Each line's tree is looked up, and retokenised to match the line.",
        required: false
    );
    private readonly Option<string[]> lists = TuningOptions.Files(
        "--nbest",
        "N-best lists with segmentation and word alignment.",
        required: false
    );
    private readonly Option<string[]> derivations = TuningOptions.Files(
        "--derivation",
        "One derivation a line: written by hand, or the output of a decoder run with -t -print-alignment-info.",
        required: false
    );
    private readonly Option<string[]> alignments = TuningOptions.Files(
        "--alignment",
        "Source-target word links, counted from 0.",
        required: false
    );
    private readonly Option<string[]> targets = TuningOptions.Files(
        "--target",
        "The target text of each alignment.",
        required: false
    );

    public HypothesisOptions(Command command)
    {
        derivations.Aliases.Add("--trace");
        Array.ForEach<Option>([parses, source, lists, derivations, alignments, targets], command.Add);
    }

    public bool HasParses(ParseResult parsed) => parsed.GetValue(parses) is not null;

    public bool HasSource(ParseResult parsed) => parsed.GetValue(source) is not null;

    public string[] Lists(ParseResult parsed) => parsed.GetValue(lists) ?? [];

    /// <summary>The files that give orders, in the order in which Read takes them.</summary>
    public string[] Files(ParseResult parsed) =>
        [.. Lists(parsed), .. parsed.GetValue(derivations) ?? [], .. parsed.GetValue(alignments) ?? []];

    public void RefuseBadUsage(ParseResult parsed, params string?[] otherInputs)
    {
        string[] texts = parsed.GetValue(targets) ?? [];
        if (texts.Length > 0 && texts.Length != parsed.GetValue(alignments)?.Length)
        {
            throw new UsageException("Give one --target for each --alignment");
        }
        TuningOptions.RefuseRepeatedStandardInput([
            parsed.GetValue(parses),
            parsed.GetValue(source),
            .. Files(parsed),
            .. texts,
            .. otherInputs,
        ]);
    }

    public List<SourceSentence> LoadSentences(ParseResult parsed, InputFormat format)
    {
        if (!HasSource(parsed) && parsed.GetValue(alignments) is [var links, ..])
        {
            SourceFiles.WarnOfLinksWithoutText(links);
        }
        return SourceSentence.Load(parsed.GetValue(parses), parsed.GetValue(source), format);
    }

    /// <summary>Reads the hypotheses of each file. The wanted predicate takes a sentence's index and a rank.</summary>
    public IEnumerable<IEnumerable<Hypothesis>> Read(
        ParseResult parsed,
        List<SourceSentence> sentences,
        Func<int, int, bool> wanted,
        Func<SourceSentence, DependencyTree?> treeOf
    ) =>
        [
            .. Lists(parsed)
                .Select(path =>
                    WarnIfUnlinked(NBestHypotheses.Read(path, sentences, wanted), "-print-alignment-info-in-n-best")
                ),
            .. (parsed.GetValue(derivations) ?? []).Select(path =>
                WarnIfUnlinked(LineHypotheses.ReadDerivations(path, sentences), "-print-alignment-info")
            ),
            .. (parsed.GetValue(alignments) ?? []).Select(
                (path, i) =>
                    LineHypotheses.ReadAlignments(
                        path,
                        parsed.GetValue(targets)?.ElementAtOrDefault(i),
                        sentences,
                        treeOf
                    )
            ),
        ];

    private static IEnumerable<Hypothesis> WarnIfUnlinked(IEnumerable<Hypothesis> file, string flag)
    {
        string? decoded = null;
        bool linked = false;
        foreach (Hypothesis hypothesis in file)
        {
            linked |= hypothesis.Links.Length > 0;
            if (!hypothesis.IsTyped && Array.Exists(hypothesis.Derivation.Steps, step => step.End > step.Start))
            {
                decoded ??= hypothesis.System;
            }
            yield return hypothesis;
        }
        if (decoded is not null && !linked)
        {
            Log.Warning(
                $"{decoded} has no word links, so the words of a phrase count as keeping their order; decode with {flag}"
            );
        }
    }
}
