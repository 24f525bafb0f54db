namespace Treeorder;

/// <summary>Sizes past which input is refused, before any table is built for it.</summary>
internal static class Limits
{
    public const int Words = 1024;
    public const int TargetWords = 8 * Words;
    public const int LineBytes = 16 << 20;

    internal static string TooManyWords(int count) => $"the sentence has {count} words, and the limit is {Words}";
}
