using Treeorder.Files;
using Treeorder.Lexical;
using Treeorder.Moses;

namespace Treeorder.Checks;

/// <summary>A moses.ini without the lines that its reader refuses.</summary>
/// <param name="Ini">The rest.</param>
/// <param name="Dropped">The words of the lines left out, so that one fault does not cause a second complaint.</param>
internal sealed record LenientIni(MosesIni Ini, IReadOnlyList<string> Dropped)
{
    private const int MostFaults = 200;

    /// <summary>Whether a line that was left out may have defined that feature, or given its weights.</summary>
    public bool Mentions(string name) =>
        Dropped.Any(word =>
            word == $"name={name}" || word == name.TrimEnd("0123456789".ToCharArray()) || word.Split('=')[0] == name
        );

    public static LenientIni? Read(string path, Problems problems)
    {
        using LineReader? reader = problems.Open(path, normalize: false);
        if (reader is null)
        {
            return null;
        }
        int before = problems.Errors;
        string[] lines = [.. problems.Lines(reader).Select(line => line ?? "")];
        if (lines.Length == 0 && problems.Errors > before)
        {
            return null;
        }
        string? folder = path == "-" ? null : Path.GetDirectoryName(Path.GetFullPath(path));
        WarnOfRepeatedWeights(lines, reader.Name, problems);
        var dropped = new List<string>();
        // A file without any section is something else, and a complaint for each of its lines would hide that.
        int mostFaults = Array.Exists(lines, line => Value(line) is ['[', .., ']']) ? MostFaults : 1;
        for (int faults = 0; faults < mostFaults; faults++)
        {
            try
            {
                using var text = LineReader.OfText(string.Join('\n', lines), reader.Name, normalize: false);
                return new LenientIni(MosesIni.Read(text, folder), dropped);
            }
            catch (InputException error)
            {
                Problem problem = Problems.Of(error, reader.Name);
                problems.Add(problem);
                if (problem.Line == 0)
                {
                    return null;
                }
                dropped.AddRange(Tokens.Split(lines[problem.Line - 1]));
                lines[problem.Line - 1] = "";
            }
        }
        problems.Error(reader.Name, 0, "this does not look like a moses.ini, so the rest was not checked");
        return null;
    }

    private static string Value(string line) => line.Split('#')[0].Trim();

    private static void WarnOfRepeatedWeights(string[] lines, string file, Problems problems)
    {
        var seen = new Dictionary<string, int>();
        string section = "";
        foreach ((int index, string line) in lines.Select(Value).Index())
        {
            section = line is ['[', .., ']'] ? line : section;
            if (
                section == "[weight]"
                && Tokens.Split(line) is [[.. var name, '='], ..]
                && !seen.TryAdd(name, index + 1)
            )
            {
                problems.Warning(
                    file,
                    index + 1,
                    $"replaces the weights that line {seen[name]} gives {Quote.Short(name)}"
                );
            }
        }
    }
}
