using Treeorder.Tuning;

namespace Treeorder.Cli.Reports;

/// <summary>A tuning and its rounds, each in one line.</summary>
internal static class TuningReport
{
    public static string Describe(TuningRecord record) =>
        $"BLEU = {record.Bleu:F2} (from {record.Rounds[0].Bleu:F2}) in round {record.BestRound} of {record.Rounds.Count} ({record.Stopped})";

    public static string Describe(TuningRound round)
    {
        string line =
            $"round {round.Round}: BLEU {round.Bleu:F2}, length ratio {round.LengthRatio:F3}, decoded in {round.DecodeSeconds:F1} s";
        if (round.Fit is not { } fit)
        {
            return line;
        }
        if (fit.IsListDropped)
        {
            line += "; its list is dropped";
        }
        if (fit.FromRound < round.Round)
        {
            line += $"; back to round {fit.FromRound} with a shorter step";
        }
        line +=
            $"; {fit.Hypotheses} hypotheses fitted from {fit.BleuBefore:F2} to {fit.BleuAfter:F2} in {fit.Seconds:F1} s";
        return fit.SparsePenalty is { } penalty ? $"{line}, sparse penalty {penalty}" : line;
    }
}
