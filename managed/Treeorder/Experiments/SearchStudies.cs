using System.Diagnostics;
using Treeorder.Decoding;
using Treeorder.Files;
using Treeorder.Moses;

namespace Treeorder.Experiments;

/// <summary>A search error is a sentence for which another search of the study found a higher score.</summary>
internal sealed record FutureCostResult(int Stack, bool FutureCost, double Bleu, double MeanScore, int SearchErrors);

/// <summary>Seconds are those of one local thread, without loading.</summary>
internal sealed record LimitResult(ExperimentRow Row, int Limit, double Bleu, double Seconds);

/// <summary>Decodes the test set again with the first seed's weights, by stack search, and varies only the search.</summary>
internal sealed class SearchStudies(Experiment experiment)
{
    private const double Tolerance = 1e-3;

    private static readonly int[] Stacks = [5, 20, 200],
        Limits = [0, 2, 4, 6, 14];

    public static ExperimentRow[] LimitRows =>
        [ExperimentRow.Baseline, ExperimentRow.Preordered, ExperimentRow.PreorderedLattices];

    public FutureCostResult[] FutureCost()
    {
        ExperimentRow row = ExperimentRow.SwapFeatures;
        var runs = Stacks
            .SelectMany(stack =>
                Enumerable
                    .Range(0, 2)
                    .Select(on =>
                    {
                        string name = $"{RunName(row)}/stack{stack}-future{on}",
                            list = experiment.Folder[$"{name}.nbest"];
                        string output = experiment.Folder.Make($"{name}.out", path =>
                        {
                            MosesIni ini = MosesIni.Read(Tuned(row));
                            IniFeature swaps = ini.Features.Single(feature =>
                                feature.Type == Features.Scorers.DependencySwap.Type.Name
                            );
                            (swaps["future-cost"], swaps["named"]) = (on == 1 ? "true" : "false", "false");
                            ini.Write(experiment.Folder[$"{name}.ini"]);
                            (experiment.Decoder with { Flags = StackSearch("-stack", stack) }).Decode(
                                experiment.Folder[$"{name}.ini"],
                                Input(row),
                                path,
                                new NBestRequest(list, 1)
                            );
                        });
                        return (Stack: stack, On: on == 1, experiment.Evaluate(output).Bleu, Scores: Totals(list));
                    })
            )
            .ToArray();
        double[] best = [.. runs[0].Scores.Select((_, sentence) => runs.Max(run => run.Scores[sentence]))];
        return
        [
            .. runs.Select(run => new FutureCostResult(
                run.Stack,
                run.On,
                run.Bleu,
                run.Scores.Average(),
                run.Scores.Zip(best).Count(pair => pair.First < pair.Second - Tolerance)
            )),
        ];
    }

    public LimitResult[] DistortionLimits() =>
        [.. LimitRows.SelectMany(row => (row.Lattices ? [0] : Limits).Select(limit => AtLimit(row, limit)))];

    private LimitResult AtLimit(ExperimentRow row, int limit)
    {
        string name = $"{RunName(row)}/limit{limit}",
            output = experiment.Folder[$"{name}.out"];
        string seconds = experiment.Folder.Make($"{name}.seconds", path =>
        {
            Decoder decoder = experiment.Decoder with
            {
                Flags = StackSearch("-distortion-limit", limit),
                Threads = 1,
                Slurm = null,
            };
            double Time(string input)
            {
                var clock = Stopwatch.StartNew();
                decoder.Decode(Tuned(row), input, output);
                return clock.Elapsed.TotalSeconds;
            }
            double loading = Time(
                experiment.Folder.Make($"rows/{row.Id}/one-sentence.txt", one =>
                    OutputFile.WriteLines(one, LineReader.Lines(Input(row)).Take(1))
                )
            );
            OutputFile.WriteLines(path, [Numbers.Format(Math.Max(0, Time(Input(row)) - loading), "F3")]);
        });
        using var lines = new LineReader(seconds);
        return new LimitResult(row, limit, experiment.Evaluate(output).Bleu, Numbers.Parse(lines.ReadLine(), lines));
    }

    private static DecoderFlags StackSearch(string flag, int value) =>
        new(["-search-algorithm", "0", flag, $"{value}"]);

    private double[] Totals(string list)
    {
        double[] totals = new double[experiment.References.Count];
        using var reader = new NBestReader(list);
        while (reader.Read())
        {
            totals[reader.Sentence] = reader.Total;
        }
        return totals;
    }

    private string RunName(ExperimentRow row) => Experiment.RunName(row, experiment.Seeds.First());

    private string Tuned(ExperimentRow row) => experiment.Folder[$"{RunName(row)}/moses.ini"];

    private string Input(ExperimentRow row) => experiment.Systems.Input(row, ExperimentData.Test);
}
