using Treeorder.Features;
using Treeorder.Features.Contract;
using Treeorder.Files;
using Treeorder.Moses;
using Treeorder.Syntax;

namespace Treeorder.Checks;

/// <summary>Checks a moses.ini, the files that it names, and an input for it.</summary>
internal sealed class ConfigCheck(LenientIni lenient, Problems problems)
{
    private static readonly (string Section, bool Whole)[] NumericSections =
    [
        ("distortion-limit", true),
        ("stack", true),
        ("search-algorithm", true),
        ("cube-pruning-pop-limit", true),
        ("max-phrase-length", true),
        ("inputtype", true),
        ("input-factors", true),
        ("beam-threshold", false),
    ];

    private readonly MosesIni ini = lenient.Ini;
    private readonly SyntaxFeatureCheck syntax = new(lenient.Ini, problems);

    /// <param name="mostLines">How much of each table to read.</param>
    public void Run(long mostLines)
    {
        problems.Count(ini.Name, ini.Features.Count, "feature");
        CheckSettings();
        var moses = new MosesFeatureCheck(ini, problems, mostLines);
        foreach (IniFeature feature in ini.Features)
        {
            FeatureType? ours = FeatureCatalog.Find(feature.Type);
            if (ours is not null)
            {
                syntax.Run(feature);
            }
            CheckDenseWeights(feature, ours?.DenseCount ?? moses.Run(feature));
        }
        CheckWeightNames();
    }

    /// <summary>Returns the number of lines, if they could be read.</summary>
    public long? CheckInput(string path)
    {
        using LineReader? input = problems.Open(path);
        if (input is null)
        {
            return null;
        }
        InputFormat format = InputFormat.Of(ini);
        if (format.IsLattice)
        {
            string? stated = ini
                .Features.FirstOrDefault(feature => feature.Type == "InputFeature")
                ?["num-input-features"];
            LatticeCheck.RunAll(input, Numbers.TryParseIndex(stated, out int scores) ? scores : null, problems);
            return input.Line;
        }
        foreach (string line in problems.Lines(input).OfType<string>())
        {
            problems.Try(input.Name, () =>
            {
                (string[] words, Parse? carried) = format.Split(line, input);
                syntax.CheckLine(words, carried, input);
            });
        }
        problems.Count(input.Name, input.Line, "line");
        return input.Line;
    }

    private void CheckSettings()
    {
        foreach ((string section, bool whole) in NumericSections)
        {
            foreach (
                IniLine line in ini.Section(section)
                    .Where(line =>
                        !Numbers.TryParse(line.Text, out double value) || (whole && !double.IsInteger(value))
                    )
            )
            {
                problems.Error(
                    ini.Name,
                    line.Line,
                    $"[{section}] takes a {(whole ? "whole " : "")}number, not '{Quote.Short(line.Text)}'"
                );
            }
        }
        if (InputFormat.Of(ini).IsLattice && !ini.Features.Any(feature => feature.Type == "InputFeature"))
        {
            problems.Error(
                ini.Name,
                ini.Section("inputtype")[0].Line,
                "lattice input needs an InputFeature in [feature]"
            );
        }
        if (lenient.Dropped.Count == 0 && !ini.Features.Any(IsPhraseTable))
        {
            problems.Error(ini.Name, 0, "has no phrase table in [feature]");
        }
    }

    private static bool IsPhraseTable(IniFeature feature) =>
        feature.Type.StartsWith("PhraseD", StringComparison.OrdinalIgnoreCase)
        || feature.Type is "ProbingPT" or "Mmsapt";

    private void CheckDenseWeights(IniFeature feature, int? scores)
    {
        double[]? weights = ini.Weights.GetValueOrDefault(feature.Name);
        if (weights is not null && scores is not null && weights.Length != scores)
        {
            problems.Error(
                ini.Name,
                ini.WeightLine(feature.Name),
                $"{feature.Name} has {scores} score{(scores == 1 ? "" : "s")} and {weights.Length} weight{(weights.Length == 1 ? "" : "s")}"
            );
        }
        else if (
            weights is null
            && scores > 0
            && feature.Type != "UnknownWordPenalty"
            && !lenient.Mentions(feature.Name)
        )
        {
            problems.Warning(ini.Name, feature.Line, $"{feature.Name} has no line in [weight], so it weighs 1");
        }
        if (feature.Name.Contains('_') && scores > 0)
        {
            problems.Warning(
                ini.Name,
                feature.Line,
                $"tuners take {Quote.Short(feature.Name)} for a sparse feature, as its name holds '_'"
            );
        }
    }

    private void CheckWeightNames()
    {
        List<WeightLine> weights =
        [
            .. ini.Weights.Select(weight => new WeightLine(
                weight.Key,
                !ini.IsSparse(weight.Key),
                weight.Value,
                ini.Name,
                ini.WeightLine(weight.Key)
            )),
        ];
        weights.ForEach(weight => WeightsCheck.CheckSize(weight, problems));
        List<WeightLine> tuned = weights.FindAll(weight => weight.IsDense && weight.Name != "UnknownWordPenalty0");
        if (tuned.Count > 0 && tuned.TrueForAll(weight => weight.Values.All(value => value == 0)))
        {
            problems.Warning(ini.Name, tuned[0].Line, "all dense weights are 0, so every translation ties");
        }
        foreach (IniLine file in ini.Section("weight-file"))
        {
            if (MosesFeatureCheck.Locate(ini, file.Text) is { } path)
            {
                weights.AddRange(WeightsCheck.Read(path, problems));
            }
            else
            {
                problems.Error(
                    ini.Name,
                    file.Line,
                    $"{Quote.Printable(file.Text)}: no such file, here or beside the moses.ini"
                );
            }
        }
        foreach (WeightLine weight in weights)
        {
            if (FaultOf(weight) is { } fault)
            {
                problems.Error(weight.File, weight.Line, fault);
            }
        }
        syntax.CheckTags(weights.FindAll(weight => !weight.IsDense));
    }

    private string? FaultOf(WeightLine weight)
    {
        string owner = weight.IsDense ? weight.Name : weight.Name.Split('_')[0];
        return weight switch
        {
            _ when weight.File != ini.Name && (weight.IsDense || ini.Feature(weight.Name) is not null) =>
                $"{Quote.Short(weight.Name)} is a dense weight, which belongs in the [weight] section of the moses.ini",
            { IsDense: false, Values.Length: > 1 } =>
                $"the sparse weight {Quote.Short(weight.Name)} takes one value, not {weight.Values.Length}",
            _ when ini.Feature(owner) is null && !lenient.Mentions(owner) =>
                $"no feature is named {Quote.Short(owner)}{Spelling.Suggestion(owner, ini.Features.Select(feature => feature.Name).OrderBy(ini.Weights.ContainsKey))}",
            _ => null,
        };
    }
}
