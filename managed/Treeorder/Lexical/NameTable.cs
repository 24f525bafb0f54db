namespace Treeorder.Lexical;

/// <summary>Numbers names from 0, in the order first seen. A name that is known costs no allocation.</summary>
internal sealed class NameTable
{
    private readonly List<string> names = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> ids = new Dictionary<
        string,
        int
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    public int Count => names.Count;

    public string this[int id] => names[id];

    /// <summary>The name's number, or -1.</summary>
    public int Find(ReadOnlySpan<char> name) => ids.TryGetValue(name, out int id) ? id : -1;

    public int Intern(ReadOnlySpan<char> name)
    {
        if (!ids.TryGetValue(name, out int id))
        {
            id = names.Count;
            names.Add(name.ToString());
            ids.Dictionary[names[id]] = id;
        }
        return id;
    }
}
