namespace Treeorder.Cli;

/// <summary>A command line that cannot be right, whatever the files hold. The exit code is 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
