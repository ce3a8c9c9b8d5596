namespace HhcEvents.Planner.Deciding;

/// <summary>
/// A search on the thread pool would hold up other agencies' messages and requests, so each gets a thread.
/// </summary>
internal static class OwnThread
{
    public static Task<T> Run<T>(Func<T> search) =>
        Task.Factory.StartNew(search, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
