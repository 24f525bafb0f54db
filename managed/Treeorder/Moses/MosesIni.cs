using System.Text;
using Treeorder.Files;

namespace Treeorder.Moses;

/// <summary>A value of a section, without its comment. Line counts from 1, and is 0 for a value added since.</summary>
internal readonly record struct IniLine(string Text, int Line);

/// <summary>A moses.ini, to read, edit and write again. Comments are not kept.</summary>
internal sealed class MosesIni
{
    private const string FeatureSection = "feature";
    private const string WeightSection = "weight";
    private const string WeightFileSection = "weight-file";

    private readonly OrderedDictionary<string, List<IniLine>> sections;
    private readonly Dictionary<string, int> weightLines = [];
    private readonly Dictionary<string, int> unnamedCounts = [];
    private readonly List<IniFeature> features = [];

    private MosesIni(string name, string? directory, OrderedDictionary<string, List<IniLine>> sections)
    {
        Name = name;
        Directory = directory;
        this.sections = sections;
    }

    /// <summary>The file as messages name it.</summary>
    public string Name { get; }

    /// <summary>The file's folder, where a relative path is tried when the working directory lacks it.</summary>
    public string? Directory { get; }

    public IEnumerable<string> SectionNames => sections.Keys;

    public IReadOnlyList<IniFeature> Features => features;

    /// <summary>The [weight] section by name: dense weights, and any sparse ones that stand there.</summary>
    public OrderedDictionary<string, double[]> Weights { get; } = [];

    /// <summary>The paths that its features and [weight-file] name, resolved.</summary>
    public IEnumerable<string> Files =>
        features
            .SelectMany(feature =>
                feature.Options.SelectMany(option => IniPaths.In(feature.Type, option.Key, option.Value))
            )
            .Concat(Section(WeightFileSection).Select(line => line.Text))
            .Select(Resolve);

    public static MosesIni Read(string path)
    {
        using var reader = new LineReader(path, normalize: false);
        return Read(reader, path == "-" ? null : Path.GetDirectoryName(Path.GetFullPath(path)));
    }

    /// <summary>
    /// Refuses a chart model. The sections that add to or overwrite features and weights are merged into those,
    /// so that none is left to undo a later edit.
    /// </summary>
    public static MosesIni Read(LineReader reader, string? directory = null)
    {
        var ini = new MosesIni(reader.Name, directory, IniReader.ReadSections(reader));
        IniReader.RefuseChartModel(ini);
        foreach (IniLine line in ini.Take(FeatureSection, "feature-add"))
        {
            ini.AddFeature(line);
        }
        if (ini.features.Count == 0)
        {
            throw new InputException(
                reader.Name,
                ini.sections.ContainsKey("ttable-file")
                    ? "this is the layout of Moses 1.0; convert it with Moses' convert-moses-ini-to-v2.perl"
                    : "has no [feature] lines, so it is not a moses.ini"
            );
        }
        foreach (IniLine line in ini.Take("feature-overwrite"))
        {
            IniReader.Overwrite(ini, line);
        }
        foreach (IniLine line in ini.Take("weight-add", WeightSection, "weight-overwrite"))
        {
            IniReader.SetWeights(ini, line);
        }
        return ini;
    }

    public MosesIni Copy()
    {
        var copy = new MosesIni(Name, Directory, []);
        foreach ((string name, List<IniLine> lines) in sections)
        {
            copy.sections[name] = [.. lines];
        }
        features.ForEach(feature => copy.AddFeature(new IniLine(feature.ToString(), feature.Line)));
        foreach ((string name, double[] values) in Weights)
        {
            copy.SetWeights(name, [.. values], WeightLine(name));
        }
        return copy;
    }

    /// <summary>A setting as a decoder with these flags sees it: a flag's values replace the section's, one for one.</summary>
    public string[] Setting(string name, IEnumerable<string> flags)
    {
        string[] given =
        [
            .. flags
                .SkipWhile(word => SettingNames.OfFlag(word) != name)
                .Skip(1)
                .TakeWhile(word => SettingNames.OfFlag(word) is null),
        ];
        return [.. given, .. Section(name).Skip(given.Length).Select(line => line.Text)];
    }

    /// <summary>The values of a section other than [feature] and [weight]; none if it is absent.</summary>
    public IReadOnlyList<IniLine> Section(string name) => sections.GetValueOrDefault(name) ?? [];

    /// <summary>Replaces a section's values. No values removes it.</summary>
    public void SetSection(string name, params string[] values)
    {
        sections[name] = [.. values.Select(value => new IniLine(value, 0))];
        if (values.Length == 0)
        {
            sections.Remove(name);
        }
    }

    public IniFeature? Feature(string name) => features.Find(feature => feature.Name == name);

    public IniFeature AddFeature(string line) => AddFeature(new IniLine(line, 0));

    /// <summary>Removes a feature and its dense weights.</summary>
    public void RemoveFeature(IniFeature feature)
    {
        features.Remove(feature);
        Weights.Remove(feature.Name);
    }

    /// <summary>The line that gives a weight, from 1; 0 if none does.</summary>
    public int WeightLine(string name) => weightLines.GetValueOrDefault(name);

    public void SetWeights(string name, double[] values, int line)
    {
        Weights[name] = values;
        weightLines[name] = line;
    }

    public bool IsSparse(string weightName) => weightName.Contains('_') && Feature(weightName) is null;

    public string Resolve(string path) => InputFile.Resolve(path, Directory);

    /// <summary>The weights of [weight-file], overridden by the sparse ones of [weight].</summary>
    public Dictionary<string, double> ReadSparseWeights()
    {
        Dictionary<string, double> sparse = Section(WeightFileSection) is [var file, ..]
            ? WeightsFile.ReadSparse(Resolve(file.Text))
            : [];
        foreach ((string name, double[] values) in Weights.Where(weight => IsSparse(weight.Key)))
        {
            if (values.Length != 1)
            {
                throw new InputException(
                    Name,
                    WeightLine(name),
                    $"the sparse weight {Quote.Short(name)} takes one value, not {values.Length}"
                );
            }
            sparse[Nfc.Normalize(name)] = values[0];
        }
        return sparse;
    }

    /// <summary>Makes one file, or none, the only source of sparse weights.</summary>
    public void SetSparseWeightFile(string? path)
    {
        Weights.Keys.Where(IsSparse).ToList().ForEach(name => Weights.Remove(name));
        SetSection(WeightFileSection, path is null ? [] : [Path.GetFullPath(path)]);
    }

    /// <summary>Writes the file with absolute paths, so that it decodes from any working directory.</summary>
    public void Write(string path, string? comment = null) =>
        OutputFile.WriteText(path, Format(comment, file => IniPaths.Portable(file, Directory, path)));

    public override string ToString() => Format(null, file => file);

    private string Format(string? comment, Func<string, string> mapPath)
    {
        var text = new StringBuilder(comment is null ? "" : $"# {comment.ReplaceLineEndings("\n# ")}\n\n");
        foreach (string section in sections.Keys.Union([FeatureSection, WeightSection]))
        {
            IEnumerable<string> lines = section switch
            {
                FeatureSection => features.Select(feature => FeatureLine(feature, mapPath)),
                WeightSection => Weights.Select(weight => WeightsFile.DenseLine(weight.Key, weight.Value)),
                WeightFileSection => sections[section].Select(line => mapPath(line.Text)),
                _ => sections[section].Select(line => line.Text),
            };
            text.AppendJoin('\n', [$"[{section}]", .. lines, "", ""]);
        }
        return text.ToString()[..^1];
    }

    private static string FeatureLine(IniFeature feature, Func<string, string> mapPath) =>
        feature.Format(
            (key, value) =>
                IniPaths.In(feature.Type, key, value) is [_, ..] paths ? string.Join(',', paths.Select(mapPath)) : value
        );

    /// <summary>Takes the lines out of sections. [feature] and [weight] keep their place in the file.</summary>
    private List<IniLine> Take(params string[] names)
    {
        List<IniLine> lines = [.. names.SelectMany(Section)];
        foreach (string name in names)
        {
            if (name is FeatureSection or WeightSection)
            {
                sections.GetValueOrDefault(name)?.Clear();
            }
            else
            {
                sections.Remove(name);
            }
        }
        return lines;
    }

    private int CountUnnamed(string type)
    {
        int earlier = unnamedCounts.GetValueOrDefault(type);
        unnamedCounts[type] = earlier + 1;
        return earlier;
    }

    private IniFeature AddFeature(IniLine line)
    {
        var feature = new IniFeature(line, Name, CountUnnamed);
        if (Feature(feature.Name) is { } first)
        {
            throw new InputException(
                Name,
                line.Line,
                $"the feature name {Quote.Short(feature.Name)} is already taken on line {first.Line}"
            );
        }
        features.Add(feature);
        return feature;
    }
}
