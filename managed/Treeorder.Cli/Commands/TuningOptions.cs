using System.CommandLine;

namespace Treeorder.Cli.Commands;

/// <summary>The options that "optimize" and "tune" share.</summary>
internal sealed class TuningOptions
{
    /// <summary>One or more files, after one flag or several.</summary>
    public static Option<string[]> Files(string name, string description, bool required = true) =>
        new(name) { Description = description, Required = required, HelpName = "FILE...", AllowMultipleArgumentsPerToken = true, Arity = ArgumentArity.OneOrMore };

    public static void RefuseRepeatedStandardInput(IEnumerable<string?> paths)
    {
        if (paths.Count(path => path == "-") > 1)
        {
            throw new UsageException("Only one file can be standard input");
        }
    }
}
