namespace Treeorder.Metrics;

/// <summary>
/// A translated corpus, scored sentence by sentence. Both metrics run from 0 to 100. A sentence whose references
/// are blank has no order to get right, and so no RIBES.
/// </summary>
internal sealed record Evaluation(BleuStats[] Sentences, double?[] SentenceRibes)
{
    public BleuStats Total { get; } = BleuStats.Sum(Sentences);

    public double Bleu => Total.Bleu;

    public double Ribes => SentenceRibes.Average() ?? 0;
}
