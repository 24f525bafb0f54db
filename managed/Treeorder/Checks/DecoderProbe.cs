using Treeorder.Decoding;
using Treeorder.Moses;

namespace Treeorder.Checks;

/// <summary>
/// Checks that a run's decoder, with the user's flags, can load the system with Treeorder's features added and read the
/// texts. A stub replaces a system that is still to be trained.
/// </summary>
internal sealed class DecoderProbe(RunInputs inputs, ScratchFolder scratch, Diagnostics diagnostics)
{
    private readonly StubSystem stub = new(scratch);

    private Decoder Decoder => inputs.Decoder;

    // The stub is sound, so a decoder that refuses it has bad flags or is the wrong program.
    private string OptionToBlame => Decoder.Flags.Words.Count > 0 ? "--decoder-flags" : "--decoder";

    // The flags without -feature-overwrite, which names features that the stub lacks.
    private string[] StubFlags => [.. Decoder.Flags.Without("feature-overwrite")];

    private IReadOnlyList<string> Flags => inputs.Config is null ? StubFlags : Decoder.Flags.Words;

    /// <summary>
    /// Runs the decoder. The ini is the one that the inputs name, or null if the system is still to be trained.
    /// </summary>
    public void Run(MosesIni? ini, IReadOnlyList<string> sources)
    {
        StoredFile[] texts = [.. sources.Distinct().Select(scratch.Store)];
        try
        {
            if (Decoder.IsStandalone)
            {
                CheckStandalone(ini, texts);
            }
            else
            {
                CheckMoses(ini, texts);
            }
        }
        catch (InputException error) when (Decoder.Slurm is not null)
        {
            // The cluster's nodes may have a program that this machine lacks.
            diagnostics.Warning(Decoder.Program, 0, $"could not be tried on this machine: {error.Message}");
        }
    }

    private void CheckStandalone(MosesIni? ini, StoredFile[] texts)
    {
        StoredFile config = inputs.Config is { } path
            ? scratch.Store(path)
            : new StoredFile(scratch.Write(stub.Create().ToString()), OptionToBlame);
        // An empty input overrides one that the ini names.
        var emptyInput = new StoredFile(scratch.Write(), "the input");
        foreach (StoredFile text in texts.DefaultIfEmpty(emptyInput))
        {
            DecoderCheckResult result = RunCheck(config.Path, text.Path);
            if (result.Failure is not null)
            {
                diagnostics.Error(
                    config.Name,
                    0,
                    $"{InstalledDecoders.StandaloneName} refuses to start: {result.Failure}"
                );
                return;
            }
            new DecoderFindings(diagnostics, config, text) { IsChosen = true }.Add(result.Findings, hasMoses: false);
        }
        if (inputs.AddsFeatures && diagnostics.Errors == 0)
        {
            CheckStandaloneWithFeatures(ini ?? stub.Create(), config.Name, emptyInput.Path);
        }
    }

    private void CheckStandaloneWithFeatures(MosesIni ini, string name, string input)
    {
        string copy = scratch.NewPath();
        // The scratch copy may be unable to name a file that the run's own inis, which lie elsewhere, can name.
        if (!new Diagnostics().Try(name, () => StubSystem.WithFeatures(ini).Write(copy)))
        {
            return;
        }
        DecoderCheckResult result = RunCheck(copy, input);
        Finding? failure = result.Findings.FirstOrDefault(finding =>
            finding.Kind is FindingKind.Error or FindingKind.Unsupported
        );
        if ((result.Failure ?? failure?.Message) is { } cause)
        {
            // The copy's name and line numbers would mean nothing to the user, so they are cut from the message.
            string shown = cause.StartsWith(copy, StringComparison.Ordinal)
                ? cause[copy.Length..].Split(": ", 2)[^1]
                : cause;
            diagnostics.Error(
                name,
                0,
                $"{InstalledDecoders.StandaloneName} refuses it with Treeorder's features added: {shown}"
            );
        }
    }

    private DecoderCheckResult RunCheck(string config, string input)
    {
        using var meter = Meter.Start("trying the decoder");
        return DecoderCheckResult.Run(
            Decoder.Program,
            CheckDepth.Quick,
            ["-f", config, "-input-file", input, .. Flags]
        );
    }

    private void CheckMoses(MosesIni? ini, StoredFile[] texts)
    {
        var probe = new MosesProbe(Decoder.Program, scratch, diagnostics);
        if (inputs.AddsFeatures && !probe.HasFeatures(stub.Create()))
        {
            return;
        }
        MosesIni system = ini ?? stub.Create();
        foreach (StoredFile text in texts)
        {
            probe.Read(text, stub.WithInputSettingsOf(system, Decoder.Flags.Words));
        }
        // Loading the models may take minutes, so errors that are already known are reported without it.
        if (diagnostics.Errors > 0)
        {
            return;
        }
        MosesIni tried = inputs.AddsFeatures ? StubSystem.WithFeatures(system) : system.Copy();
        Array.ForEach(DecoderFlags.InputAndOutput, section => tried.SetSection(section));
        // A cluster's login node may lack the memory for the models, so they are not loaded there.
        probe.Load(tried, ini?.Name ?? OptionToBlame, isQuick: Decoder.Slurm is not null, Flags);
    }
}
