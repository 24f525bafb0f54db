using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Structure.Fitting;
using Treeorder.Structure.Network;
using Treeorder.Syntax;

namespace Treeorder.Structure;

/// <summary>The learner behind structure and swap models: small networks over all pairs of words, whose outputs are averaged.</summary>
internal sealed class PairModel(string kind, TreeColumns columns, Vocabulary vocabulary, Parameters[] members)
{
    // Version 2 has the layout of 1 and more templates, which a reader of 1 would pass over without a word.
    private const int Version = 2;

    [ThreadStatic]
    private static (Encoding Input, Activations Layers)? workspace;

    private string origin = "model";

    public TreeColumns Columns => columns;

    public static PairModel Train(
        string kind,
        IEnumerable<AlignedTree> corpus,
        TreeColumns columns,
        Objective objective,
        FitSettings settings
    )
    {
        var sentences = TrainingSet.Of(corpus, columns, settings.MostWords, settings.Seed);
        Vocabulary vocabulary = FeatureCounts.Of(sentences.Sentences, settings.Threads);
        Parameters[] members = new Trainer(sentences, vocabulary, objective, settings).Train();
        return new PairModel(kind, sentences.Columns, vocabulary, members);
    }

    public static PairModel Load(string path) => ModelFile.Read(path, Read);

    public static PairModel Read(StoredModel stored) =>
        stored.Parse(stored.Kind == SwapModel.Kind ? SwapModel.Kind : StructureModel.Kind, Version, (reader, _) =>
        {
            var columns = TreeColumns.Read(reader);
            var vocabulary = Vocabulary.Read(reader);
            Parameters[] members =
            [
                .. Enumerable.Range(0, reader.ReadCount()).Select(_ => Parameters.Read(reader, vocabulary)),
            ];
            return new PairModel(stored.Kind, columns, vocabulary, members) { origin = stored.Path };
        });

    public PairModel RequireKind(string wanted) =>
        kind == wanted ? this : throw StoredModel.WrongKind(origin, kind, wanted);

    public void Save(string path) => ModelFile.Write(path, kind, Version, writer =>
        {
            columns.Write(writer);
            vocabulary.Write(writer);
            writer.Write(members.Length);
            Array.ForEach(members, member => member.Write(writer));
        });

    public PairPrediction Predict(DependencyTree tree)
    {
        (Encoding input, Activations layers) = workspace ??= (new Encoding(), new Activations());
        input.Fill(tree, vocabulary);
        int words = tree.Count;
        var prediction = new PairPrediction(new float[words * words], new EdgeMatrix(words));
        foreach (Parameters member in members)
        {
            layers.Forward(member, input);
            for (int left = -1, pair = 0; left < words; left++)
            {
                for (int right = left + 1; right < words; right++, pair += Shape.Outputs)
                {
                    prediction.Edges[left, right] += layers.Outputs[pair + Shape.EdgeRightwards] / members.Length;
                    if (left >= 0)
                    {
                        prediction.Edges[right, left] += layers.Outputs[pair + Shape.EdgeLeftwards] / members.Length;
                        prediction.SwapLogits[(left * words) + right] +=
                            layers.Outputs[pair + Shape.Swap] / members.Length;
                    }
                }
            }
        }
        return prediction;
    }
}
