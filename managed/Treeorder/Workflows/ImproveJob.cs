using Treeorder.Moses;
using Treeorder.Parsing;

namespace Treeorder.Workflows;

/// <summary>Text to translate, with its reference translations.</summary>
internal sealed record ReferencedText(string Source, IReadOnlyList<string> References);

/// <summary>A system to train where the user has none. The defaults are for sentences of any length.</summary>
internal sealed record NewSystem(string TrainTarget)
{
    public const int UsualOrder = 5;
    public const int UsualDistortionLimit = 20;

    public int Order { get; init; } = UsualOrder;

    public int DistortionLimit { get; init; } = UsualDistortionLimit;
}

/// <summary>What "improve" works on. It needs a Config or a NewSystem, and a Parser or Parses.</summary>
internal sealed record ImproveJob(string TrainSource, string Alignment, ReferencedText Tune, string Output)
{
    public string? Config { get; init; }

    public NewSystem? NewSystem { get; init; }

    public ReferencedText? Test { get; init; }

    public Parser? Parser { get; init; }

    public int ParserProcesses { get; init; } = 1;

    /// <summary>Files that hold the trees of all three texts, in any order.</summary>
    public IReadOnlyList<string> Parses { get; init; } = [];

    /// <summary>How one of its source texts is written. The training text has no markup, and may lack the further factors.</summary>
    public InputFormat FormatOf(string text, InputFormat ofDecoder) =>
        text == TrainSource ? InputFormat.Text : ofDecoder;

    /// <summary>Every file that it reads, with the part that the file plays.</summary>
    public IEnumerable<(string Role, string Path)> Inputs
    {
        get
        {
            (string Role, IEnumerable<string?> Paths)[] roles =
            [
                ("train source", [TrainSource]),
                ("train target", [NewSystem?.TrainTarget]),
                ("alignment", [Alignment]),
                ("config", [Config]),
                ("source", [Tune.Source]),
                ("reference", Tune.References),
                ("test source", [Test?.Source]),
                ("test reference", Test?.References ?? []),
                ("parses", Parses),
            ];
            return roles.SelectMany(role => role.Paths.OfType<string>().Select(path => (role.Role, path)));
        }
    }
}
