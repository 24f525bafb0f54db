namespace Treeorder.Files;

/// <summary>Checks before long work that its output can be written, and would not replace one of its inputs.</summary>
internal static class PlannedOutput
{
    /// <summary>Throws if the output cannot be used. The check leaves no file behind, and ignores inputs that are null.</summary>
    public static void Check(string output, params IEnumerable<string?> inputs)
    {
        if (WouldReplace(output, inputs))
        {
            throw new InputException(output, "is an input of this command, and the result would replace it");
        }
        // Streams, devices and pipes are written and not replaced. OutputFile reports an empty name.
        if (output is "-" or "" || output.StartsWith("/dev/", StringComparison.Ordinal))
        {
            return;
        }
        string target = RealPath.Of(output);
        if (Directory.Exists(target))
        {
            throw new InputException(output, "cannot be written: it is a folder");
        }
        if (!Path.Exists(target))
        {
            TryFolder(output, target);
        }
    }

    /// <summary>Whether the output is one of the inputs, under any name. A stream, device or pipe has nothing to lose.</summary>
    public static bool WouldReplace(string output, params IEnumerable<string?> inputs)
    {
        string target = RealPath.Of(output);
        return output != "-"
            && InputFile.CanBeReadAgain(target)
            && inputs.Any(input => input is not (null or "-") && RealPath.Of(input) == target);
    }

    /// <summary>Missing folders are made when the file is written, so the nearest folder that exists must be writable.</summary>
    private static void TryFolder(string output, string target)
    {
        string entry = target;
        while (Path.GetDirectoryName(entry) is { } folder && !Path.Exists(folder))
        {
            entry = folder;
        }
        try
        {
            using var probe = Temporary.NextTo(entry);
            File.Create(probe.Path).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                output,
                $"cannot be written: no file can be made in {Path.GetDirectoryName(entry)}"
            );
        }
    }
}
