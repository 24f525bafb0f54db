using System.Text;
using Treeorder.Files;
using Treeorder.Lexical;

namespace Treeorder.Moses;

/// <summary>A value of a section, without its comment. Line counts from 1, and is 0 for a value added since.</summary>
internal readonly record struct IniLine(string Text, int Line);

/// <summary>A moses.ini, to read, edit and write again. Comments are not kept.</summary>
internal sealed class MosesIni
{
    private const string FeatureSection = "feature",
        WeightSection = "weight",
        WeightFileSection = "weight-file";
    private static readonly string[] PathOptions =
    [
        "path",
        "parses",
        "model",
        "scores",
        "frequent-words",
        "alignment",
        "oracle",
    ];

    private readonly OrderedDictionary<string, List<IniLine>> sections = [];
    private readonly Dictionary<string, int> weightLines = [],
        unnamed = [];
    private readonly List<IniFeature> features = [];

    private MosesIni(string name, string? directory) => (Name, Directory) = (name, directory);

    /// <summary>The file as messages name it.</summary>
    public string Name { get; }

    /// <summary>The file's folder, where a relative path is tried when the working directory lacks it.</summary>
    public string? Directory { get; }

    public IReadOnlyList<IniFeature> Features => features;

    /// <summary>The [weight] section by name: dense weights, and any sparse ones that stand there.</summary>
    public OrderedDictionary<string, double[]> Weights { get; } = [];

    /// <summary>The paths that its features and [weight-file] name, resolved.</summary>
    public IEnumerable<string> Files =>
        features
            .SelectMany(feature => feature.Options)
            .Where(option => PathOptions.Contains(option.Key))
            .SelectMany(SplitPaths)
            .Concat(Section(WeightFileSection).Select(line => line.Text))
            .Select(Resolve);

    public static MosesIni Read(string path)
    {
        using var reader = new LineReader(path, normalize: false);
        return Read(reader, path == "-" ? null : Path.GetDirectoryName(Path.GetFullPath(path)));
    }

    public static MosesIni Read(LineReader reader, string? directory = null)
    {
        var ini = new MosesIni(reader.Name, directory);
        string? section = null;
        while (reader.ReadLine() is { } raw)
        {
            var line = new IniLine(raw.Split('#')[0].Trim(' ', '\t'), (int)reader.Line);
            if (line.Text is ['[', .. string name, ']'])
            {
                ini.sections.TryAdd(section = name, []);
            }
            else if (line.Text.Length > 0)
            {
                ini.Add(
                    section
                        ?? throw reader.Error(
                            $"expected a section such as [feature], found '{Quote.Short(line.Text)}'"
                        ),
                    line,
                    reader
                );
            }
        }
        return ini.features.Count > 0
            ? ini
            : throw new InputException(
                reader.Name,
                ini.sections.ContainsKey("ttable-file")
                    ? "this is the layout of Moses 1.0; convert it with Moses' convert-moses-ini-to-v2.perl"
                    : "has no [feature] lines, so it is not a moses.ini"
            );
    }

    public MosesIni Copy()
    {
        var copy = new MosesIni(Name, Directory);
        foreach ((string name, List<IniLine> lines) in sections)
        {
            copy.sections[name] = [.. lines];
        }
        features.ForEach(feature => copy.AddFeature(new IniLine(feature.ToString(), feature.Line)));
        foreach ((string name, double[] values) in Weights)
        {
            (copy.Weights[name], copy.weightLines[name]) = ([.. values], WeightLine(name));
        }
        return copy;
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
            sparse[Nfc.Normalize(name)] = values is [double value]
                ? value
                : throw new InputException(
                    Name,
                    WeightLine(name),
                    $"the sparse weight {Quote.Short(name)} takes one value, not {values.Length}"
                );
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
        OutputFile.WriteText(path, Format(comment, file => Portable(file, path)));

    public override string ToString() => Format(null, file => file);

    private string Format(string? comment, Func<string, string> mapPath)
    {
        var text = new StringBuilder(comment is null ? "" : $"# {comment.ReplaceLineEndings("\n# ")}\n\n");
        foreach (string section in sections.Keys.Union([FeatureSection, WeightSection]))
        {
            IEnumerable<string> lines = section switch
            {
                FeatureSection => features.Select(feature =>
                    string.Join(
                        ' ',
                        [
                            feature.Type,
                            .. feature.Options.Select(option =>
                                $"{option.Key}={(PathOptions.Contains(option.Key) ? string.Join(',', SplitPaths(option).Select(mapPath)) : option.Value)}"
                            ),
                        ]
                    )
                ),
                WeightSection => Weights.Select(weight => WeightsFile.DenseLine(weight.Key, weight.Value)),
                WeightFileSection => sections[section].Select(line => mapPath(line.Text)),
                _ => sections[section].Select(line => line.Text),
            };
            text.AppendJoin('\n', [$"[{section}]", .. lines, "", ""]);
        }
        return text.ToString()[..^1];
    }

    private static string[] SplitPaths(KeyValuePair<string, string> option) =>
        option.Key is "path" or "model" or "frequent-words" ? [option.Value] : option.Value.Split(',');

    private string Portable(string path, string iniPath)
    {
        // Moses adds .gz, .minphr and the like to a table's path, so the file itself need not exist.
        bool besideIni =
            Directory is not null && !ExistsWithAnySuffix(path) && ExistsWithAnySuffix(Path.Combine(Directory, path));
        string absolute = Path.GetFullPath(besideIni ? Path.Combine(Directory!, path) : path);
        // The format has no quoting. A path from the ini's own folder may still avoid the offending part.
        string relative = Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(iniPath))!, absolute);
        return Array.Find([absolute, relative], candidate => !candidate.AsSpan().ContainsAny(" \t\n#"))
            ?? throw new InputException(
                absolute,
                "a moses.ini cannot name a path that holds a space or '#'; move the file or link to it"
            );
    }

    private static bool ExistsWithAnySuffix(string path) =>
        Array.Exists(["", ".gz", ".minphr", ".minlexr", ".binphr.idx", ".binlexr.idx"], suffix =>
            Path.Exists(path + suffix)
        );

    private void Add(string section, IniLine line, LineReader reader)
    {
        if (section == FeatureSection)
        {
            AddFeature(line);
        }
        else if (section == WeightSection)
        {
            string[] words = Tokens.Split(line.Text);
            if (words[0] is not [_, .., '='] || words.Length == 1)
            {
                throw reader.Error($"expected weights such as 'LM0= 0.5', found '{Quote.Short(line.Text)}'");
            }
            // The last line for a name wins, as in Moses.
            Weights[words[0][..^1]] = [.. words[1..].Select(word => Numbers.Parse(word, reader))];
            weightLines[words[0][..^1]] = line.Line;
        }
        else
        {
            sections[section].Add(line);
        }
    }

    private IniFeature AddFeature(IniLine line)
    {
        var feature = new IniFeature(line, Name, type => (unnamed[type] = unnamed.GetValueOrDefault(type) + 1) - 1);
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
