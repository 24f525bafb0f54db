using System.Collections.Concurrent;
using Treeorder.Decoding;
using Treeorder.Files;

namespace Treeorder.Recipes;

/// <summary>
/// The output folder of a recipe, which one run at a time may hold. It runs a step only if something that the step
/// reads has changed, and it replaces or removes only files that its record names. This class is thread-safe.
/// </summary>
internal sealed class WorkFolder : IDisposable
{
    // Outputs made from less text than this are not compressed, so that the user can look at them.
    private const int MinBytesToCompress = 1 << 20;

    private readonly FolderLock folderLock;
    private readonly OwnedFiles owned;
    private readonly Migration? migration;
    private readonly StepInputs inputs;
    private readonly ConcurrentDictionary<string, Lazy<string>> visited = new();
    private readonly ConcurrentDictionary<string, (Step Step, Action<string> Work)> upToDate = new();
    private readonly ConcurrentDictionary<string, bool> made = new();

    /// <summary>Locks the folder, and throws if the run would have to replace a file that Treeorder did not write.</summary>
    public WorkFolder(FolderRequest request)
    {
        migration = request.Migration;
        Root = request.Root;
        request.RefuseUnusableFolder();
        folderLock = new FolderLock(Root);
        try
        {
            owned = new OwnedFiles(Root, request.OpenRecord());
            inputs = new StepInputs(Root, owned, request.Checksums);
            request.RefuseInputsAmong(owned.IsOwned);
            owned.RefuseForeignFiles(request.Outputs);
            owned.RefuseEdits();
            Leftovers.Remove(Root, isForeign: IsAnotherRunsFolder);
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    public string Root { get; }

    /// <summary>Whether the folder was begun by a release that kept no record.</summary>
    public bool IsInherited => owned.Inherited is not null;

    /// <summary>Set this when steps run in parallel, so that each only reports that it is done.</summary>
    public bool HidesProgress { get; init; }

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>
    /// Brings the step up to date, and returns the path of its main output, which is also passed to the work. If
    /// several threads ask for one step, one runs it and the others wait.
    /// </summary>
    public string Run(Step step, Action<string> work) =>
        visited.GetOrAdd(step.Name, _ => new Lazy<string>(() => BringUpToDate(step, work))).Value;

    /// <summary>Whether the step has run, with what it would read now.</summary>
    public bool IsUpToDate(Step step) =>
        owned.Of(step.Name) is { Wrote: not null } earlier
        && ReasonToStartAgain(step, earlier, inputs.Read(step)) is null;

    /// <summary>Whether the step has run in this folder, or begun to, whatever it read.</summary>
    public bool Has(string step) => owned.Of(step) is not null || owned.IsInherited(step);

    /// <summary>Whether this run has made the step's result.</summary>
    public bool HasJustMade(string step) => made.ContainsKey(step);

    /// <summary>Whether the step's result was made from this file as it is now. For an inherited result, this is assumed.</summary>
    public bool WasMadeFrom(string step, string file) =>
        owned.Of(step) is { } earlier ? earlier.Reads.ContainsValue(inputs.Checksum(file)) : owned.IsInherited(step);

    /// <summary>
    /// The name for a text that is made from these files: with .gz if they are large. A folder keeps the name that it
    /// has, so that no step is repeated for its sake.
    /// </summary>
    public string CompressedIfLarge(string name, params IEnumerable<string> files)
    {
        string compressed = $"{name}.gz";
        long bytes = files.Sum(file => new FileInfo(RealPath.Of(file)).Length);
        return Has(compressed) || (!Has(name) && bytes >= MinBytesToCompress) ? compressed : name;
    }

    /// <summary>
    /// Removes the models of an ini that this run has brought up to date. The step still counts as done, and they are
    /// made again before a step that reads the ini has to run.
    /// </summary>
    public void Discard(string step) => owned.Discard(step);

    public bool IsDiscarded(string step) => owned.Of(step)?.Discarded is not null;

    /// <summary>Makes a step's models again, if they were discarded.</summary>
    public void Restore(string name)
    {
        if (IsDiscarded(name))
        {
            (Step step, Action<string> work) = upToDate[name];
            Notices.Progress($"making {name} again: its models were removed to save space, and are needed now");
            owned.Remove(name);
            Make(step, inputs.Read(step), work);
        }
    }

    /// <summary>Writes a text as a step of its own, for a file that is cheaper to compute than to describe by its inputs.</summary>
    /// <param name="name">The file to write.</param>
    /// <param name="text">Its content.</param>
    /// <param name="namedFiles">The files that the text names, if it is an ini.</param>
    public string Write(string name, string text, params IEnumerable<string> namedFiles) =>
        Run(new Step(name).ReadsText("its content", text).RefersTo(namedFiles), path =>
            OutputFile.WriteText(path, text)
        );

    /// <summary>Removes the outputs of steps that this run has not asked for, which may belong to other settings.</summary>
    public void RemoveUnvisited()
    {
        foreach (string name in owned.StepNames.Where(name => !visited.ContainsKey(name)))
        {
            owned.Remove(name);
            Notices.Progress($"removed {name}, which this run does not make");
        }
    }

    public void Dispose() => folderLock.Dispose();

    private static bool IsAnotherRunsFolder(string folder) => File.Exists(Path.Combine(folder, FolderRecord.FileName));

    private string BringUpToDate(Step step, Action<string> work)
    {
        StepRecord now = inputs.Read(step);
        StepRecord? earlier = owned.Of(step.Name) ?? Adopt(step, now);
        if (earlier is null || PrepareToRun(step, earlier, now))
        {
            string[] needed = inputs.DiscardedSystems(step);
            Array.ForEach(needed, Restore);
            Make(step, needed is [] ? now : inputs.Read(step), work);
        }
        upToDate[step.Name] = (step, work);
        return this[step.Name];
    }

    private void Make(Step step, StepRecord now, Action<string> work)
    {
        string path = this[step.Name];
        string? before = owned.IsInherited(step.Name) ? migration?.BehaviourChecksum(step.Name, path) : null;
        owned.RemoveInherited(step);
        owned.Begin(step, now);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using (HidesProgress ? Notices.HideProgress() : null)
        {
            work(path);
        }
        owned.Finish(step, now);
        if (before is not null && before == migration!.BehaviourChecksum(step.Name, path))
        {
            owned.CountAsInherited(step.Name);
        }
        made[step.Name] = true;
        Notices.Progress($"made {step.Name}");
        // The next step may be another program's, which needs the memory.
        Heap.Shrink();
    }

    // Reports why a step that has run before must run again, and removes the outputs that it cannot resume from.
    // Returns false if the step is up to date.
    private bool PrepareToRun(Step step, StepRecord earlier, StepRecord now)
    {
        if (ReasonToStartAgain(step, earlier, now) is { } reason)
        {
            Notices.Progress($"making {step.Name} again: {reason}");
            owned.Remove(step.Name);
            return true;
        }
        if (earlier.Wrote is null)
        {
            Notices.Progress($"going on with {step.Name}");
            return true;
        }
        if (inputs.MovedFile(step) is { } moved)
        {
            // A tuning that has ended only writes its ini again.
            Notices.Progress($"writing {step.Name} again: the file that was {moved} has moved");
            return true;
        }
        if (step.Rounds > earlier.Rounds)
        {
            Notices.Progress($"going on with {step.Name}: the rounds rose from {earlier.Rounds} to {step.Rounds}");
            return true;
        }
        if (step.Rounds < earlier.Rounds)
        {
            Notices.Note(
                $"{step.Name} is kept, though it was tuned for up to {earlier.Rounds} rounds; for only {step.Rounds}, choose another output folder"
            );
        }
        return false;
    }

    private string? ReasonToStartAgain(Step step, StepRecord earlier, StepRecord now)
    {
        const string Interrupted = "the last run did not finish it";
        if (earlier.Wrote is null)
        {
            bool canResume = step.Rounds is not null && earlier.Rounds is not null;
            return canResume ? now.ChangeSince(earlier) : Interrupted;
        }
        string? lost = earlier
            .Wrote.Keys.Except(earlier.Discarded ?? [])
            .FirstOrDefault(name => step.Results.Exists(result => result.Matches(name)) && !File.Exists(this[name]));
        return now.ChangeSince(earlier) ?? (lost is null ? null : $"{lost} is missing");
    }

    // Adopts a result that an earlier release made from the same inputs. A resumable step is left unfinished, since it
    // decides for itself whether it has ended.
    private StepRecord? Adopt(Step step, StepRecord now)
    {
        if (owned.Inherited is not { } inherited || !owned.IsInherited(step.Name))
        {
            return null;
        }
        bool isCurrent =
            inherited.Contents.ContainsKey(step.Name)
            && migration?.HadSameInputs(step.Name, inherited.Settings) is true
            && inputs.AreAsInherited(step, inherited);
        if (!isCurrent)
        {
            Notices.Progress($"making {step.Name} again: an earlier version made it, perhaps from other inputs");
            return null;
        }
        owned.Begin(step, now);
        if (step.Rounds is null)
        {
            owned.Finish(step, now);
        }
        return owned.Of(step.Name);
    }
}
