using Treeorder.Moses;

namespace Treeorder.Checks;

/// <summary>Checks every line of an n-best list, and that it has entries for every sentence.</summary>
internal static class NBestCheck
{
    public static void Run(string path, long? sentences, Problems problems)
    {
        if (problems.Open(path) is not { } lines)
        {
            return;
        }
        using var reader = new NBestReader(lines);
        var ids = new SortedSet<int>();
        long entries = 0;
        for (bool more = true; more; )
        {
            long before = lines.Line;
            bool sound = problems.Try(lines.Name, () =>
            {
                if (more = reader.Read())
                {
                    entries++;
                    CheckEntry(reader, ids, sentences);
                }
            });
            more &= sound || lines.Line > before;
        }
        problems.Count(lines.Name, entries, "entry", "entries");
        long expected = 0;
        foreach (long id in ids.Count == 0 ? [] : ids.Select(id => (long)id).Append(sentences ?? 0))
        {
            if (id > expected)
            {
                problems.Error(
                    lines.Name,
                    0,
                    $"has no entry with the id{(id - 1 > expected ? $"s {expected} to" : "")} {id - 1}"
                );
            }
            expected = id + 1;
        }
    }

    private static void CheckEntry(NBestReader reader, SortedSet<int> ids, long? sentences)
    {
        if (reader.Sentence >= sentences)
        {
            throw reader.Error($"the id {reader.Sentence} lies past the {sentences} sentences, whose ids count from 0");
        }
        ids.Add(reader.Sentence);
        _ = reader.Segmentation.IsEmpty ? null : reader.ReadDerivation();
    }
}
