using System.ComponentModel;
using Treeorder.Parsing;

namespace Treeorder.Tests.Parsing;

/// <summary>The real spaCy. Where it is absent, these skip a [SkippableFact] with the reason.</summary>
internal static class Spacy
{
    private const string Model = "en_core_web_sm";

    private static readonly string Interpreter = Environment.GetEnvironmentVariable(Parser.PythonVariable) ?? "python3";

    private static readonly Lazy<bool> IsInstalled = new(() =>
    {
        // Finding the packages is far quicker than importing them.
        string script =
            $"import sys, importlib.util as u; sys.exit(not (u.find_spec('spacy') and u.find_spec('{Model}')))";
        try
        {
            return Run.Program(Interpreter, ["-c", script]).ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    });

    public static string Python()
    {
        Skip.IfNot(IsInstalled.Value, $"{Interpreter} lacks spaCy or {Model}; {Parser.PythonVariable} names another");
        return Interpreter;
    }

    public static string[] Options() => ["--parser", $"spacy:{Model}", "--python", Python()];
}
