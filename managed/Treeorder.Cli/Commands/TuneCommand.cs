using System.CommandLine;
using Treeorder.Cli.Terminal;
using Treeorder.Tuning;

namespace Treeorder.Cli.Commands;

internal sealed class TuneCommand
{
    private static readonly TuningSettings Defaults = new();

    private readonly Option<string> config = Options.File("--config", "The moses.ini, with the starting weights.");
    private readonly Option<string> source = Options.File("--source", "The tuning set's input: text or lattices, as the ini says.");
    private readonly Option<string[]> references = TuningOptions.Files("--reference", "Its reference translations.");
    private readonly Option<string> output = Options.Folder("--output", "Gets moses.ini and tuning.json. A killed tuning resumes in it.");
    private readonly Option<int> rounds = Options.Number("--rounds", "The most decodings.", Defaults.Rounds, 2, 1000);
    private readonly Option<double> leastGain = Options.Number("--least-gain", "Stop once a round and its fit each gain less BLEU than this.", Defaults.LeastGain, -100, 100);
    private readonly Option<int> size = Options.Number("--nbest-size", "Distinct translations of each sentence in a round.", Defaults.NBestSize, 2, 100_000);
    private readonly Option<bool> keepLists = Options.Flag("--keep-lists", "Keep the n-best lists after the last round.");
    private readonly TuningOptions tuning = new();
    private readonly DecoderOptions decoder = new();

    public Command Create()
    {
        var command = new Command("tune", "Tune the weights of a moses.ini by decoding and fitting in turns.") { config, source, references, output, rounds, leastGain, size, keepLists };
        tuning.AddTo(command);
        decoder.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static void Show(TuningRound round) => Log.Progress($"round {round.Round}: BLEU {round.Bleu:F2}, length ratio {round.LengthRatio:F3}, decoded in {round.DecodeSeconds:F1} s"
        + (round.Fit is not { } fit ? "" : $"; {fit.Hypotheses} hypotheses fitted from {fit.BleuBefore:F2} to {fit.BleuAfter:F2} in {fit.Seconds:F1} s")
        + (round.Fit?.SparsePenalty is { } penalty ? $", sparse penalty {penalty}" : ""));

    private void Run(ParseResult parsed)
    {
        OptimizerSettings optimizer = tuning.Value(parsed);
        var job = new TuningJob(parsed.GetRequiredValue(config), parsed.GetRequiredValue(source), parsed.GetRequiredValue(references), parsed.GetRequiredValue(output))
        {
            Settings = new TuningSettings
            {
                Optimizer = optimizer,
                Rounds = parsed.GetValue(rounds),
                LeastGain = parsed.GetValue(leastGain),
                NBestSize = parsed.GetValue(size),
                Lowercase = parsed.GetValue(tuning.Lowercase),
            },
            Decoder = decoder.Value(parsed, optimizer.Threads),
            KeepLists = parsed.GetValue(keepLists),
            Progress = Show,
            Warn = Log.Warning,
        };
        TuningOptions.RefuseRepeatedStandardInput([job.Config, job.Source, .. job.References]);
        TuningRecord record = Tuner.Run(job);
        Print.Line(parsed.GetValue(tuning.Json) ? record.ToJson()
            : $"BLEU = {record.Bleu:F2} (from {record.Rounds[0].Bleu:F2}) in round {record.BestRound} of {record.Rounds.Count} ({record.Stopped}): {Path.Combine(job.Output, "moses.ini")}");
    }
}
