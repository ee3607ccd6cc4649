namespace Gpu.Geostat.Fields;

/// <summary>Runs one write at a time on another thread, while the caller computes what is written next.</summary>
internal sealed class BackgroundWriter : IDisposable
{
    private Task _writing = Task.CompletedTask;

    /// <summary>Finishes the write before, and starts this one.</summary>
    public void Start(Action write)
    {
        Finish();
        _writing = Task.Run(write);
    }

    /// <summary>Waits for the last write, and throws its error if it had one.</summary>
    public void Finish() => _writing.GetAwaiter().GetResult();

    /// <summary>Waits without throwing, so that no write outlives a run that has failed for another reason.</summary>
    public void Dispose() => Task.WaitAny(_writing);
}
