using System.Runtime.InteropServices;

namespace Treeorder.Decoding;

/// <summary>Until it is disposed, cleans up before SIGINT, SIGTERM or SIGHUP ends this process.</summary>
internal sealed class SignalGuard : IDisposable
{
    private readonly Lock gate = new();
    private readonly PosixSignalRegistration[] registrations;
    private Action? cleanUp;

    public SignalGuard(Action cleanUp)
    {
        this.cleanUp = cleanUp;
        registrations = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal =>
            PosixSignalRegistration.Create(signal, _ => Handle())
        );
    }

    /// <summary>Starts something that the clean-up must undo: never during it, and never after it.</summary>
    public void Start(Action start)
    {
        lock (gate)
        {
            if (cleanUp is null)
            {
                throw new InputException("interrupted");
            }
            start();
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            cleanUp = null;
        }
        Array.ForEach(registrations, registration => registration.Dispose());
    }

    private void Handle()
    {
        lock (gate)
        {
            cleanUp?.Invoke();
            cleanUp = null;
        }
    }
}
