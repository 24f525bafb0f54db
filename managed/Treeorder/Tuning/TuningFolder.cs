using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Treeorder.Moses;

namespace Treeorder.Tuning;

/// <summary>A tuning's output folder, which one process at a time may hold.</summary>
internal sealed class TuningFolder : IDisposable
{
    // A larger model is known by its size and its start, since reading it would take longer than a round.
    private const int HashedBytes = 32 << 20;

    private readonly string root;
    private readonly FileStream held;

    public TuningFolder(string path)
    {
        root = path;
        if (path.Length == 0)
        {
            throw new InputException(path, "cannot be the output folder: the name is empty");
        }
        try
        {
            Directory.CreateDirectory(Path.Combine(root, "rounds"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                path,
                $"cannot be the output folder: {(File.Exists(path) ? "it is a file" : error.Message)}"
            );
        }
        try
        {
            held = new FileStream(
                Path.Combine(root, "rounds", "lock"),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None
            );
        }
        catch (IOException)
        {
            throw new InputException(path, "another tuning is at work in this folder");
        }
    }

    public string Ini => Path.Combine(root, "moses.ini");

    public string SparseWeights => Path.Combine(root, "sparse.weights");

    public string Record => Path.Combine(root, TuningRecord.FileName);

    /// <summary>A hash of some texts, an ini, and the files that the ini names.</summary>
    public static string Fingerprint(MosesIni ini, IEnumerable<string> texts)
    {
        var hash = new XxHash128();
        foreach (string text in texts.Append(ini.ToString()))
        {
            hash.Append(Encoding.UTF8.GetBytes(text + "\n"));
        }
        byte[] buffer = new byte[1 << 16];
        foreach (string path in ini.Files.Distinct().Where(File.Exists))
        {
            using FileStream file = File.OpenRead(path);
            hash.Append(BitConverter.GetBytes(file.Length));
            while (file.Position < HashedBytes && file.Read(buffer) is > 0 and int count)
            {
                hash.Append(buffer.AsSpan(0, count));
            }
        }
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    public string OfRound(int round, string kind) =>
        Path.Combine(root, "rounds", string.Create(CultureInfo.InvariantCulture, $"{round}.{kind}"));

    /// <summary>The record of an earlier run of this same tuning, if there was one.</summary>
    public TuningRecord? Resume(string fingerprint)
    {
        TuningRecord? record = File.Exists(Record) ? TuningRecord.Read(Record) : null;
        if (record is not null && record.Fingerprint != fingerprint && record.Rounds.Count > 0)
        {
            throw new InputException(
                root,
                "holds a tuning with other files or settings; remove it or choose another folder"
            );
        }
        return record?.Fingerprint == fingerprint ? record : null;
    }

    public void DeleteLists() =>
        Array.ForEach(Directory.GetFiles(Path.Combine(root, "rounds"), "*.nbest"), File.Delete);

    public void Dispose() => held.Dispose();
}
