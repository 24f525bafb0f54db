namespace Treeorder.Checks;

/// <summary>Guesses what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    private const int MostEdits = 2;

    /// <summary>"; did you mean X?", or nothing if no candidate is near.</summary>
    public static string Suggestion(string typed, IEnumerable<string> candidates) =>
        candidates
            .Select(candidate =>
                (Name: candidate, Edits: Edits(typed.ToLowerInvariant(), candidate.ToLowerInvariant()))
            )
            .Where(candidate => candidate.Edits <= Math.Min(MostEdits, typed.Length / 2))
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => $"; did you mean {candidate.Name}?")
            .FirstOrDefault("");

    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int i = 1; i < row.Length; i++)
            {
                (diagonal, row[i]) = (
                    row[i],
                    Math.Min(Math.Min(row[i], row[i - 1]) + 1, diagonal + (letter == to[i - 1] ? 0 : 1))
                );
            }
        }
        return row[^1];
    }
}
