namespace Treeorder.Decoding;

/// <summary>The decoder that can run a system: ours where it can, and else the one built on Moses.</summary>
/// <param name="Program">For <see cref="Decoder.Program"/>.</param>
/// <param name="Reason">One line for the user that says why it is Moses; null for ours.</param>
internal sealed record DecoderChoice(string Program, string? Reason)
{
    public const string HowToBuildMoses =
        $"build {InstalledDecoders.MosesName} with MOSES_ROOT=/path/to/mosesdecoder ./build.sh (see docs/moses.md)";

    /// <summary>
    /// Asks treeorder-decoder, which loads no model for this. A faulty ini or flag is left for the run itself to name.
    /// Fails if only Moses would do and it is not there.
    /// </summary>
    public static DecoderChoice For(string config, IReadOnlyList<string> flags, InstalledDecoders? installed = null)
    {
        installed ??= InstalledDecoders.Find();
        if (installed.Ours is not null)
        {
            return After(DecoderVerdict.Ask(installed.Ours, CheckDepth.Settings, ["-f", config, .. flags]), installed);
        }
        return installed.Moses is null
            ? throw new InputException(
                $"{InstalledDecoders.OursName} is neither beside this program nor on PATH; build it with ./build.sh"
            )
            : new DecoderChoice(
                installed.Moses,
                $"using {InstalledDecoders.MosesName}: {InstalledDecoders.OursName} was not found"
            );
    }

    /// <summary>The choice that follows from a verdict of treeorder-decoder.</summary>
    public static DecoderChoice After(DecoderVerdict verdict, InstalledDecoders installed)
    {
        if (verdict.Lacks.FirstOrDefault() is not { } lack)
        {
            return new DecoderChoice(installed.Ours ?? InstalledDecoders.OursName, Reason: null);
        }
        return installed.Moses is null
            ? throw new InputException($"{lack.Message}. To run this system as it is, {HowToBuildMoses}")
            : new DecoderChoice(installed.Moses, $"using {InstalledDecoders.MosesName}: {lack.Message}");
    }
}
