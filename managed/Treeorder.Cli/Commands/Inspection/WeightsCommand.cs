using System.CommandLine;
using Treeorder.Cli.Commands.Tuning;
using Treeorder.Cli.Reports;
using Treeorder.Cli.Terminal;
using Treeorder.Corpus;
using Treeorder.Features;
using Treeorder.Files;
using Treeorder.Inspection;
using Treeorder.Inspection.Statistics;
using Treeorder.Moses;

namespace Treeorder.Cli.Commands.Inspection;

internal sealed class WeightsCommand
{
    // This many rows fill about one screen.
    private const int TextRows = 40;

    // If the corpus lacks this share of the weights' tag pairs, it was probably read with the wrong tag column.
    private const double SuspectShareUnseen = 0.9;

    private readonly Command command = new(
        "weights",
        "Show sparse weights as readable reordering rules, or compare two sets of weights."
    );
    private readonly Argument<string> file = new("INI_OR_WEIGHTS")
    {
        Description = "A moses.ini, a file of weights, or a tuning's folder.",
    };
    private readonly Option<string> against = Options.File(
        "--against",
        "Other weights: show what differs from them.",
        required: false
    );
    private readonly Option<string> parses = Options.Parses(required: false);
    private readonly Option<string> alignment = Options.Alignment(required: false);
    private readonly Option<string> source = Options.Source();
    private readonly Option<int> examples = Options.Number(
        "--examples",
        "Sentences of the corpus to show for each pair.",
        0,
        0,
        100
    );
    private readonly Option<string> feature = new("--feature")
    {
        Description = "Only matching features. Give part of the name or description, with * for any text.",
        HelpName = "PATTERN",
    };
    private readonly Option<string> form = Options.Choice(
        "--form",
        "Only features that identify a pair's two words in this way: L is by dependency label, T by tag.",
        "all",
        "LL",
        "TT",
        "LT",
        "TL"
    );
    private readonly Option<double> minWeight = Options.Number(
        "--min-weight",
        "Only weights, or changes, of at least this size.",
        0.0,
        0,
        1e30
    );
    private readonly Option<int> minCount = Options.Number(
        "--min-count",
        "Only pairs that occur at least this often in the corpus.",
        0,
        0,
        int.MaxValue
    );
    private readonly Option<bool> opposing = Options.Flag(
        "--surprising",
        "Only pairs whose weights favour the order that the corpus has less often."
    );
    private readonly Option<string> sort = Options.Choice(
        "--sort",
        "The order of the rows.",
        "weight",
        "count",
        "name"
    );
    private readonly Option<int> top = Options.Number(
        "--top",
        $"Rows to show; 0 is all. Without this option, the text report shows {TextRows}, and the other formats all.",
        0,
        0,
        int.MaxValue
    );
    private readonly ColumnOptions columns;
    private readonly ReportOptions report;

    public WeightsCommand()
    {
        command.Add(file);
        Array.ForEach<Option>(
            [against, parses, alignment, source, examples, feature, form, minWeight, minCount, opposing, sort, top],
            command.Add
        );
        columns = new ColumnOptions(command);
        report = new ReportOptions(command, "text", "json", "tsv");
        command.SetAction(Run);
    }

    public Command Create() => command;

    private void Run(ParseResult parsed)
    {
        RefuseBadUsage(parsed);
        string format = report.Format(parsed);
        NamedWeights weights = Read(parsed.GetRequiredValue(file));
        NamedWeights? other = parsed.GetValue(against) is { } path ? Read(path) : null;
        List<CorpusSentence>? corpus = ReadCorpus(parsed);
        SwapCounts? counts = corpus is null ? null : SwapCounts.Of(Metered(corpus, "counting swaps"));
        List<GrammarRow> all = Grammar.Of(weights.Sparse, other?.Sparse, counts);
        List<GrammarRow> byTag = all.FindAll(row => row is { Form: "TT", Swaps: not null });
        if (byTag.Count(row => row.Swaps!.Value.Of == 0) > SuspectShareUnseen * byTag.Count)
        {
            Log.Warning("the corpus has hardly any of the weights' tags; choose their column with --tags");
        }
        List<GrammarRow> chosen = Choose(parsed, all);
        int maxRows =
            parsed.GetResult(top) is { Implicit: false } || format != "text" ? parsed.GetValue(top) : TextRows;
        List<GrammarRow> shown = maxRows == 0 ? chosen : [.. chosen.Take(maxRows)];
        var grammar = new GrammarReport(weights, other, shown, chosen.Count)
        {
            ShowsDense = parsed.GetValue(feature) is null && chosen.Count == all.Count,
            Examples = PairExamples.Find(
                Metered(corpus ?? [], "finding examples"),
                shown.Where(row => row.Wording.IsPair).Select(row => (row.Stem, row.Weight > 0)),
                parsed.GetValue(examples)
            ),
        };
        report.Write(
            parsed,
            format switch
            {
                "json" => (writer, _) => writer.WriteLine(Print.ToJson(grammar.ToJson())),
                "tsv" => (writer, _) => grammar.WriteTsv(writer),
                _ => (_, screen) => grammar.Write(screen),
            }
        );
    }

    private static IEnumerable<CorpusSentence> Metered(List<CorpusSentence> corpus, string task)
    {
        using var meter = Meter.Start(task, corpus.Count);
        foreach (CorpusSentence sentence in corpus)
        {
            yield return sentence;
            meter.Advance();
        }
    }

    private List<CorpusSentence>? ReadCorpus(ParseResult parsed)
    {
        if (parsed.GetValue(parses) is not { } trees)
        {
            return null;
        }
        var files = new SourceFiles(trees, parsed.GetValue(source), parsed.GetRequiredValue(alignment));
        return [.. files.Read(columns.Value(parsed))];
    }

    private void RefuseBadUsage(ParseResult parsed)
    {
        TuningOptions.RefuseRepeatedStandardInput([
            parsed.GetValue(file),
            parsed.GetValue(against),
            parsed.GetValue(parses),
            parsed.GetValue(alignment),
            parsed.GetValue(source),
        ]);
        bool needsCorpus =
            parsed.GetValue(examples) > 0
            || parsed.GetValue(minCount) > 0
            || parsed.GetValue(opposing)
            || parsed.GetValue(sort) == "count"
            || (parsed.GetValue(parses) ?? parsed.GetValue(alignment) ?? parsed.GetValue(source)) is not null;
        if (needsCorpus && (parsed.GetValue(parses) is null || parsed.GetValue(alignment) is null))
        {
            throw new UsageException("Counts and examples need a corpus: give --parses and --alignment");
        }
    }

    private static NamedWeights Read(string path)
    {
        NamedWeights weights = WeightsFile.ReadAny(Directory.Exists(path) ? Path.Combine(path, "moses.ini") : path);
        return weights.Dense.Count + weights.Sparse.Count > 0
            ? weights
            : throw new InputException(InputFile.DisplayName(path), "holds no weights");
    }

    private List<GrammarRow> Choose(ParseResult parsed, List<GrammarRow> all)
    {
        NamePattern? pattern = parsed.GetValue(feature) is { } text ? new NamePattern(Nfc.Normalize(text)) : null;
        IEnumerable<GrammarRow> rows = all.Where(row => pattern is null || pattern.Matches(row.PreferredName))
            .Where(row => parsed.GetValue(form) == "all" || row.Form == parsed.GetValue(form))
            .Where(row =>
                Math.Abs(row.Change) >= parsed.GetValue(minWeight) && (row.Swaps?.Of ?? 0) >= parsed.GetValue(minCount)
            )
            .Where(row => !parsed.GetValue(opposing) || row.OpposesCorpus);
        return parsed.GetValue(sort) switch
        {
            "count" => [.. rows.OrderByDescending(row => row.Swaps?.Of ?? 0)],
            "name" => [.. rows.OrderBy(row => row.Subject, StringComparer.Ordinal)],
            _ => [.. rows],
        };
    }
}
