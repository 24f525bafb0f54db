namespace Treeorder.Files;

/// <summary>Users' text as it appears in messages and terminals.</summary>
internal static class Quote
{
    public static string Short(ReadOnlySpan<char> text, int most = 60) =>
        Printable(text.Length <= most ? text.ToString() : $"{text[..most]}...");

    /// <summary>Control characters would act on the terminal, so they are spelt out.</summary>
    public static string Printable(string text) => text.Any(char.IsControl) ? string.Concat(text.Select(Spelt)) : text;

    private static string Spelt(char character) =>
        char.IsControl(character) ? $"\\x{(int)character:X2}" : $"{character}";
}
