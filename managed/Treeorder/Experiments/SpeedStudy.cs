using Treeorder.Decoding;
using Treeorder.Features.Scorers;
using Treeorder.Files;
using Treeorder.Metrics;
using Treeorder.Moses;
using Treeorder.Recipes;
using Treeorder.Tuning;
using Treeorder.Workflows;

namespace Treeorder.Experiments;

/// <summary>A row's test scores under one search, such as "limit 20". The time is one local thread's, without loading.</summary>
internal sealed record SpeedResult(ExperimentRow Row, string Search, double Bleu, double Ribes, double Milliseconds);

/// <summary>BLEU against decoding time: the first seed's weights under several distortion limits, or widths of the guide.</summary>
internal sealed class SpeedStudy(Experiment experiment)
{
    // This limit is used where the baseline's own is 0 or unlimited.
    private const int FallbackLimit = 20;

    // The searches alternate on parts of the test set, so that other load on the machine affects all of them alike.
    private const int Parts = 4;

    public static ExperimentRow[] Rows => [ExperimentRow.Baseline, ExperimentRow.AllFeatures, ExperimentRow.Guided];

    public SpeedResult[] Run()
    {
        Search[] searches =
        [
            .. AtLimits(ExperimentRow.Baseline),
            .. AtLimits(ExperimentRow.AllFeatures),
            .. AtWidths(),
        ];
        string[] inputs = SplitTestSet();
        double[] seconds = new double[searches.Length];
        foreach ((int part, string input) in inputs.Index())
        {
            foreach ((int i, Search search) in searches.Index())
            {
                ReferencedText text = experiment.Systems.Input(search.Row, ExperimentData.Test) with { Source = input };
                seconds[i] += search.Decoding.Run(experiment, text, search.OfPart(part));
            }
        }
        return [.. searches.Select((search, i) => Result(search, inputs.Length, seconds[i]))];
    }

    private IEnumerable<Search> AtLimits(ExperimentRow row)
    {
        string config = experiment.StudiedIni(row);
        DecoderFlags flags = experiment.Decoder.Flags;
        int? given = SearchSpace.Of(MosesIni.Read(config), flags).DistortionLimit;
        int own = given > 0 ? given.Value : FallbackLimit;
        int[] limits = [own / 4, own / 2, own, SettingNames.NoDistortionLimit];
        return limits
            .Distinct()
            .Select(limit => new Search(
                row,
                limit == SettingNames.NoDistortionLimit ? "no limit" : $"limit {limit}",
                $"{experiment.StudiedRun(row)}/speed/limit{limit}",
                new TimedDecoding(config, flags.With(SettingNames.DistortionLimit, $"{limit}"))
            ));
    }

    private IEnumerable<Search> AtWidths()
    {
        int defaultWidth = SwapModelFeature.GuideWidth.DefaultCount!.Value;
        int[] widths = [1, 2, defaultWidth, 2 * defaultWidth];
        return widths.Distinct().Select(AtWidth);
    }

    private Search AtWidth(int width)
    {
        ExperimentRow row = ExperimentRow.Guided;
        string name = $"{experiment.StudiedRun(row)}/speed/width{width}";
        string config = experiment.Steps.Edit(new Step($"{name}.ini"), experiment.StudiedIni(row), ini =>
        {
            SearchSpace own = SearchSpace.Of(ini, experiment.Decoder.Flags);
            (own with { GuideWidth = width }).ApplyTo(ini);
        });
        return new Search(row, $"width {width}", name, new TimedDecoding(config, experiment.Decoder.Flags));
    }

    private string[] SplitTestSet()
    {
        string source = experiment.Data.Source(ExperimentData.Test);
        string[] lines = [.. LineReader.Lines(source)];
        return
        [
            .. lines
                .Chunk((lines.Length + Parts - 1) / Parts)
                .Select(
                    (chunk, part) =>
                        experiment.Folder.Run(
                            new Step($"speed/part{part}.txt").Reads("the test source", source),
                            path => OutputFile.WriteLines(path, chunk)
                        )
                ),
        ];
    }

    private SpeedResult Result(Search search, int parts, double seconds)
    {
        string[] outputs =
        [
            .. Enumerable.Range(0, parts).Select(part => experiment.Folder[$"{search.OfPart(part)}.out"]),
        ];
        string whole = experiment.Folder.Run(new Step($"{search.Name}.out").Reads("a part", outputs), path =>
            OutputFile.WriteLines(path, outputs.SelectMany(output => LineReader.Lines(output)))
        );
        Evaluation scores = experiment.Evaluate(whole);
        double milliseconds = TimeSpan.FromSeconds(seconds).TotalMilliseconds / experiment.References.Count;
        return new SpeedResult(search.Row, search.Label, scores.Bleu, scores.Ribes, milliseconds);
    }

    private sealed record Search(ExperimentRow Row, string Label, string Name, TimedDecoding Decoding)
    {
        public string OfPart(int part) => $"{Name}-part{part}";
    }
}
