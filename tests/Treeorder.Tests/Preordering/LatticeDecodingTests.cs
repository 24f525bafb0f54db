using Treeorder.Corpus;
using Treeorder.Preordering;
using Treeorder.Training;

namespace Treeorder.Tests.Preordering;

/// <summary>Decoders must read our lattices and trained systems. The language model picks the path.</summary>
public class LatticeDecodingTests
{
    [SkippableTheory]
    [InlineData("rules", false)]
    [InlineData("rules", true)]
    [InlineData("walk", false)]
    public void Moses_translates_our_lattices(string kind, bool positions) =>
        Translate(Repo.Moses("bin/moses"), kind, positions, originalOrientations: false);

    [SkippableTheory]
    [InlineData("rules", true)]
    [InlineData("walk", false)]
    public void Our_decoder_translates_our_lattices(string kind, bool positions) =>
        Translate(Repo.Dist("bin/treeorder-decoder"), kind, positions, originalOrientations: positions);

    private static void Translate(string decoder, string kind, bool positions, bool originalOrientations)
    {
        using var scratch = new Scratch();
        CorpusSentence[] corpus = [.. Sentences.HeadFinal(200, seed: 1).Select(WithAwkwardTokens)];
        IPreorderer model = Preorderers.Load(Repo.Fixture($"preordering/{kind}-1.model"));
        new PreorderJob(
            (OrderFormat.Text, scratch["source"]),
            (OrderFormat.Alignment, scratch["links"]),
            (OrderFormat.Permutation, scratch["orders"])
        )
        {
            Oracle = true,
        }.Run(model, corpus);
        string target = scratch.Write("target", File.ReadAllText(scratch["source"]).ToUpperInvariant());
        TrainedSystem system = SystemTrainer.Train(
            new SystemSettings(scratch["source"], target, scratch["links"], scratch["system"])
            {
                Lattices = true,
                Permutations = scratch["orders"],
                OriginalPositions = originalOrientations,
            }
        );
        new PreorderJob((OrderFormat.Plf, scratch["input"])) { Positions = positions }.Run(model, corpus[..20]);

        Run run = Run.Program(decoder, ["-f", system.Config], File.ReadAllText(scratch["input"])).Succeeded();
        Assert.Equal(File.ReadLines(target).Take(20), run.Lines.Select(line => line.TrimEnd()));
    }

    private static CorpusSentence WithAwkwardTokens(CorpusSentence sentence) =>
        sentence with
        {
            OwnTokens =
            [
                .. sentence
                    .Text()
                    .Select(word =>
                        word switch
                        {
                            "the" => "l'",
                            "in" => @"in\",
                            "near" => "(a,b)",
                            _ => word,
                        }
                    ),
            ],
        };
}
