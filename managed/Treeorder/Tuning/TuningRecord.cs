using System.Text.Json;
using System.Text.Json.Serialization;
using Treeorder.Files;
using Treeorder.Tuning.Optimizers;

namespace Treeorder.Tuning;

/// <summary>One decoding of the tuning set. Rounds count from 1, and the first has the starting weights.</summary>
internal sealed record TuningRound(int Round, double Bleu, double LengthRatio)
{
    /// <summary>The dense weights that it was decoded with.</summary>
    public Dictionary<string, double[]>? Weights { get; init; }

    /// <summary>The factor on each feature's starting sparse weights.</summary>
    public Dictionary<string, double>? PriorScales { get; init; }

    public int SparseWeights { get; init; }

    public double DecodeSeconds { get; init; }

    /// <summary>The fit that followed; null in a last round that had none.</summary>
    public RoundFit? Fit { get; init; }
}

/// <summary>The pool's size, and its BLEU under the round's weights and under the next ones.</summary>
internal sealed record RoundFit(
    int Hypotheses,
    double BleuBefore,
    double BleuAfter,
    IReadOnlyList<PenaltyTrial> Trials,
    double Seconds,
    double? SparsePenalty = null
);

/// <summary>DIR/tuning.json: a tuning's settings and rounds, written after every round.</summary>
internal sealed record TuningRecord(int Version, IReadOnlyList<TuningRound> Rounds)
{
    public const int CurrentVersion = 1;
    public const string FileName = "tuning.json";

    public string? Config { get; init; }

    public string? Source { get; init; }

    public IReadOnlyList<string>? References { get; init; }

    public string? Decoder { get; init; }

    public IReadOnlyList<string>? DecoderFlags { get; init; }

    public TuningSettings? Settings { get; init; }

    /// <summary>A hash of all that the result depends on, by which a folder is known to hold this same tuning.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>Why it ended; null while it is under way.</summary>
    public string? Stopped { get; init; }

    /// <summary>The round whose weights stand in DIR/moses.ini.</summary>
    public int BestRound => Rounds.MaxBy(round => round.Bleu)?.Round ?? 0;

    public double Bleu => Rounds.MaxBy(round => round.Bleu)?.Bleu ?? 0;

    /// <summary>Takes the file, or the folder that holds it.</summary>
    public static TuningRecord Read(string path)
    {
        path = Directory.Exists(path) ? Path.Combine(path, FileName) : path;
        string name = InputFile.DisplayName(path);
        try
        {
            using var document = JsonDocument.Parse(string.Join('\n', LineReader.Lines(path)));
            if (
                document.RootElement is not { ValueKind: JsonValueKind.Object } root
                || !root.TryGetProperty("version", out JsonElement version)
            )
            {
                throw new InputException(name, "has no version, so it is not the record of a tuning");
            }
            if (version.ValueKind != JsonValueKind.Number || version.GetDouble() != CurrentVersion)
            {
                throw new InputException(
                    name,
                    $"is a record of version {Quote.Short(version.GetRawText())}, and this program reads version {CurrentVersion}"
                );
            }
            TuningRecord record = root.Deserialize(TuningJson.Default.TuningRecord)!;
            return record.Rounds.Index().All(pair => pair.Item?.Round == pair.Index + 1)
                ? record
                : throw new InputException(name, "its rounds are not numbered 1, 2, 3 and so on");
        }
        catch (JsonException error)
        {
            throw error.Path is null
                ? new InputException(name, (error.LineNumber ?? 0) + 1, "this is not valid JSON")
                : new InputException(
                    name,
                    $"is not the record of a tuning: {Quote.Short(error.Path)} is wrong or incomplete"
                );
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, TuningJson.Default.TuningRecord);

    public void Write(string path) => OutputFile.WriteLines(path, [ToJson()]);
}

[JsonSourceGenerationOptions(
    WriteIndented = true,
    NewLine = "\n",
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(TuningRecord))]
internal sealed partial class TuningJson : JsonSerializerContext;
