using Treeorder.Features;
using Treeorder.Features.Contract;
using Treeorder.Files;
using Treeorder.Moses;
using Treeorder.Syntax;

namespace Treeorder.Checks;

/// <summary>Checks our own [feature] lines by opening each as a decoder does, and that they find a tree for every input line.</summary>
internal sealed class SyntaxFeatureCheck(MosesIni ini, Problems problems)
{
    private readonly Dictionary<string, bool> soundParses = [];
    private readonly List<(IniFeature Feature, FeatureSet Set)> opened = [];

    public void Run(IniFeature feature)
    {
        feature["name"] = feature.Name;
        bool sound = At(feature, () => _ = FeatureCatalog.Parse(feature.ToString()));
        foreach (FeatureOption option in FeatureCatalog.Find(feature.Type)!.Options.Where(option => option.IsPath))
        {
            foreach (string path in (feature[option.Key] ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries))
            {
                sound &= CheckFile(feature, option.Key, path);
            }
        }
        InputFormat format = InputFormat.Of(ini);
        if (format.IsLattice)
        {
            problems.Error(
                ini.Name,
                feature.Line,
                $"{feature.Name} needs a sentence with a tree, and inputtype 2 reads lattices"
            );
        }
        else if (feature["parses"] is null && !format.IsTabbed && format.Factors == 1)
        {
            problems.Warning(
                ini.Name,
                feature.Line,
                $"{feature.Name} has no parses=, so every input line must carry its tree"
            );
        }
        if (sound)
        {
            At(feature, () => opened.Add((feature, FeatureSet.Open([feature.ToString()], null, ini.Directory))));
        }
    }

    /// <summary>Weights that were tuned on other tags load without complaint, and never fire.</summary>
    public void CheckTags(IReadOnlyList<WeightLine> sparse)
    {
        foreach ((IniFeature feature, FeatureSet set) in opened.Where(entry => entry.Set.Setups[0].Parses is not null))
        {
            string[] weighted =
            [
                .. sparse
                    .Select(weight => SparseName.Decode(weight.Name))
                    .Where(parts => parts is [_, "hc" or "sib", "TT", _, _, ..] && parts[0] == feature.Name)
                    .SelectMany(parts => parts[3..5])
                    .Distinct(),
            ];
            if (weighted.Length == 0)
            {
                continue;
            }
            FeatureSetup setup = set.Setups[0];
            HashSet<string> tags = [];
            At(feature, () =>
                tags.UnionWith(setup.Parses!.Parses.SelectMany(parse => parse.ToTree(setup.Columns).Tags))
            );
            if (weighted.Count(tags.Contains) < Math.Min(weighted.Length, tags.Count) / 4.0)
            {
                problems.Warning(
                    ini.Name,
                    feature.Line,
                    $"the weights of {feature.Name} are for tags such as {Some(weighted.Except(tags))}, and its trees have {Some(tags.Except(weighted))}; see tags="
                );
            }
        }
    }

    /// <summary>Features that share their parses= have the same complaint, which is made once.</summary>
    public void CheckLine(string[] words, Parse? carried, LineReader input)
    {
        foreach ((IniFeature feature, FeatureSet set) in words.Length == 0 ? [] : opened)
        {
            FeatureSetup setup = set.Setups[0];
            if (
                (
                    carried is null
                        ? setup.Parses?.Find(words, input.Line - 1)
                        : new IndexedParse(carried, 0, (int)input.Line - 1)
                ) is
                { } found
            )
            {
                // A model scores any tree that has its columns; stored matrices must fit the sentence too.
                problems.Try(input.Name, () =>
                    Located(
                        input,
                        feature["model"] is null
                            ? () => set.OpenSentence(found.Parse, found.Ordinal)
                            : () => found.Parse.ToTree(setup.Columns)
                    )
                );
            }
            else if (
                opened
                    .Find(other =>
                        other.Feature["parses"] == feature["parses"]
                        && other.Set.Setups[0].SkipsMissing == setup.SkipsMissing
                    )
                    .Feature == feature
            )
            {
                string cause = setup.Parses?.DescribeMiss(words)
                    ?? $"the line carries no tree, and {feature.Name} has no parses=";
                problems.Add(new Problem(input.Name, input.Line, input.Line, IsError: !setup.SkipsMissing, cause));
            }
        }
    }

    private static string Some(IEnumerable<string> tags) => Quote.Short(string.Join(' ', tags.Take(4)));

    private static void Located(LineReader input, Action act)
    {
        try
        {
            act();
        }
        catch (InputException error)
        {
            throw input.Error(error.Message);
        }
    }

    private bool CheckFile(IniFeature feature, string key, string named)
    {
        if (MosesFeatureCheck.Locate(ini, named) is not { } path)
        {
            problems.Error(
                ini.Name,
                feature.Line,
                $"{Quote.Printable(named)}: no such file, here or beside the moses.ini"
            );
            return false;
        }
        if (key != "parses")
        {
            problems.Checked.TryAdd(path, $"opened by {feature.Name}");
            return true;
        }
        if (!soundParses.TryGetValue(path, out bool sound))
        {
            int before = problems.Errors;
            using LineReader? lines = problems.Open(path);
            _ = lines is null ? 0 : TreeCheck.Read(lines, problems).Count();
            soundParses[path] = sound = problems.Errors == before;
        }
        return sound;
    }

    private bool At(IniFeature feature, Action act)
    {
        try
        {
            act();
            return true;
        }
        catch (InputException error)
        {
            problems.Error(ini.Name, feature.Line, error.Message);
            return false;
        }
    }
}
