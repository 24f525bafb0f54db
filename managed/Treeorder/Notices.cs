namespace Treeorder;

/// <summary>Something that the user should know, and that stops nothing.</summary>
internal sealed record Notice(string Text, bool IsWarning)
{
    public static Notice Note(string text) => new(text, IsWarning: false);

    public static Notice Warning(string text) => new(text, IsWarning: true);

    /// <summary>As it stands on standard error, after the program's name.</summary>
    public override string ToString() => IsWarning ? $"warning: {Text}" : Text;
}

/// <summary>Carries notices from the readers of files to a program that shows them. The library prints nothing.</summary>
internal static class Notices
{
    private static readonly HashSet<Notice> Told = [];
    private static Action<Notice>? listener;

    /// <summary>The listener hears each notice once, however often its file is read.</summary>
    public static void ShowWith(Action<Notice> show) => listener = show;

    public static void Tell(Notice? notice)
    {
        lock (Told)
        {
            if (notice is not null && listener is not null && Told.Add(notice))
            {
                listener(notice);
            }
        }
    }
}
