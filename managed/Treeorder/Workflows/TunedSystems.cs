using Treeorder.Tuning;

namespace Treeorder.Workflows;

/// <summary>The inis that a recipe's two tunings lead to.</summary>
/// <param name="Baseline">The result of the baseline's tuning.</param>
/// <param name="Tuned">The result of the features' tuning.</param>
/// <param name="Features">The features' tuned ini, with the search that was chosen for translating.</param>
/// <param name="Search">That search, as the decoder's flags leave it.</param>
internal sealed record TunedSystems(string Baseline, string Tuned, string Features, SearchSpace Search)
{
    public Improvement Compare(TestComparison? test) =>
        new(TuningSteps.RecordOf(Baseline), TuningSteps.RecordOf(Tuned), test)
        {
            FeaturesConfig = Features,
            Search = Search,
        };
}
