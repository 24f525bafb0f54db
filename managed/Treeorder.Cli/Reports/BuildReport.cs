using System.Text.Json.Nodes;
using Treeorder.Files;
using Treeorder.Tokenization;
using Treeorder.Workflows;

namespace Treeorder.Cli.Reports;

/// <summary>
/// The final report of "build": that of "improve", with the system that was kept and the use made of the corpus' lines.
/// </summary>
internal sealed record BuildReport(BuildResult Built, BuildJob Job)
{
    private ImprovementReport Scores =>
        new(Built.Improvement, Job.Output)
        {
            NeedsStoredTrees = Built.KeepsFeatures && Job.Trees is StoredTreeProvider,
            Kept = Built.KeepsFeatures ? "The system with the features is kept." : "The baseline is kept.",
        };

    public string ToText() =>
        Job.Test is null
            ? $"{Scores.ToText()}\nThe test set is {Built.Corpus.Count(CorpusPart.Test):N0} lines of the corpus. Text of another kind will score lower."
            : Scores.ToText();

    public JsonObject ToJson()
    {
        JsonObject json = Scores.ToJson();
        json["features"]!["config"] = Path.Combine(
            Job.Output,
            RealPath.From(Job.Output, Built.Improvement.FeaturesConfig)
        );
        json["kept"] = Built.KeepsFeatures ? "features" : "baseline";
        json["subwords"] = Built.UsesSubwords;
        json["corpus"] = new JsonObject
        {
            ["lines"] = Built.Corpus.PairsRead,
            ["train"] = Built.Corpus.Count(CorpusPart.Train),
            ["tune"] = Built.Corpus.Count(CorpusPart.Tune),
            ["test"] = Built.Corpus.Count(CorpusPart.Test),
            ["leftOut"] = new JsonObject(
                Built.Corpus.LeftOut.Select(reason => KeyValuePair.Create(reason.Key.Name(), (JsonNode?)reason.Value))
            ),
        };
        return json;
    }
}
