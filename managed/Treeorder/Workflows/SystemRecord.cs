using System.Text.Json;
using System.Text.Json.Serialization;
using Treeorder.Decoding;
using Treeorder.Files;
using Treeorder.Parsing;
using Treeorder.Processes;
using Treeorder.Recipes;
using Treeorder.Structure;
using Treeorder.Syntax;
using Treeorder.Tokenization;

namespace Treeorder.Workflows;

/// <summary>DIR/system.json: what "translate" needs beside DIR/moses.ini.</summary>
/// <param name="Version">The version of this format.</param>
/// <param name="Tags">The tag column that the model was trained on.</param>
/// <param name="Subtypes">Whether the model was trained with the labels' subtypes.</param>
internal sealed record SystemRecord(int Version, TagColumn Tags, bool Subtypes)
{
    public const int CurrentVersion = 1;
    public const string FileName = "system.json";
    public const string IniName = "moses.ini";

    /// <summary>The parser's name or command, or null if the trees came from files.</summary>
    public string? Parser { get; init; }

    public string? Python { get; init; }

    /// <summary>
    /// The folder that the parser runs in. It is null where it does not matter and in older records, and the parser
    /// then runs in the working directory.
    /// </summary>
    public ParserPlace? ParserPlace { get; init; }

    /// <summary>The decoder that the user named, or null to choose again among those that are installed.</summary>
    public string? Decoder { get; init; }

    public IReadOnlyList<string>? DecoderFlags { get; init; }

    /// <summary>The tokenisers' files, relative to the system's folder, or null for a system that takes tokenised text.</summary>
    public TokenizerFiles? Tokenizers { get; init; }

    /// <param name="swapModel">The system's swap model, whose tag and label columns the trees must have.</param>
    /// <param name="decoder">The decoder as the user gave it, before any automatic choice.</param>
    public static SystemRecord Of(string swapModel, Decoder decoder)
    {
        TreeColumns columns = SwapModel.Load(swapModel).Columns;
        return new SystemRecord(CurrentVersion, columns.Tags, columns.Subtypes)
        {
            Decoder = decoder.IsNamed ? ChildCommand.ResolveProgram(decoder.Program) : null,
            DecoderFlags = decoder.Flags.Words,
        };
    }

    /// <summary>Reads a folder's record, and throws if the folder's system is incomplete.</summary>
    public static SystemRecord Read(string folder)
    {
        FinishedSystem.RefuseIfIncomplete(folder, IniName);
        string path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            throw new InputException(folder, WhyNoSystem(folder));
        }
        return StoredJson.Read(path, SystemJson.Default.SystemRecord, "the record of a system", CurrentVersion);
    }

    /// <summary>The record with a parser that runs in our working directory, or with none.</summary>
    /// <param name="parser">The parser as the user gave it.</param>
    /// <param name="folder">The system's folder.</param>
    public SystemRecord WithParser(Parser? parser, string folder) =>
        this with
        {
            Parser = parser?.Name,
            Python = parser?.Python is { } python ? ChildCommand.ResolveProgram(python) : null,
            ParserPlace = parser is null ? null : ParserPlace.Of(parser, folder),
        };

    /// <summary>The recorded parser, set to run where its files are; null if there is none.</summary>
    /// <param name="folder">The system's folder.</param>
    /// <param name="python">An interpreter to use in place of the recorded one.</param>
    public Parser? OpenParser(string folder, string? python = null)
    {
        if (Parser is null)
        {
            return null;
        }
        var parser = Parsing.Parser.Of(Parser, python ?? Python);
        return ParserPlace is null ? parser : parser.RunningIn(ParserPlace.Find(folder, parser));
    }

    /// <summary>Loads one side's tokeniser, or returns null for a system that takes tokenised text.</summary>
    public Tokenizer? OpenTokenizer(string folder, Side side) =>
        Tokenizers is null
            ? null
            : Tokenizer.Load(Path.Combine(folder, side == Side.Source ? Tokenizers.Source : Tokenizers.Target));

    public string ToJson() => JsonSerializer.Serialize(this, SystemJson.Default.SystemRecord) + "\n";

    private static string WhyNoSystem(string folder)
    {
        string ini = Path.Combine(folder, IniName);
        if (File.Exists(ini))
        {
            return $"has no {FileName}, so it is not the output folder of 'treeorder build' or 'improve'; "
                + $"to translate tokenised text with its ini, run: treeorder-decoder -f {ShellWords.Join(ini)}";
        }
        return Directory.Exists(folder)
            ? $"has no {FileName}, so 'treeorder build' or 'improve' has not finished in it"
            : "no such folder";
    }
}

[JsonSourceGenerationOptions(
    WriteIndented = true,
    NewLine = "\n",
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(SystemRecord))]
internal sealed partial class SystemJson : JsonSerializerContext;
