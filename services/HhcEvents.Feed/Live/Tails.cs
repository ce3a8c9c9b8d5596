using HhcEvents.Hosting.Messaging;
using Marten;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HhcEvents.Feed.Live;

/// <summary>
/// Keeps a <see cref="Tail"/> for each agency that has a reader, and wakes it when the planner publishes.
/// </summary>
internal sealed class Tails(IDocumentStore store, ITransport transport, ILogger<Tails> logger) : IHostedService
{
    private readonly Dictionary<string, (Tail Tail, int Readers)> _followed = [];
    private readonly Lock _gate = new();

    public Task StartAsync(CancellationToken cancellationToken) =>
        transport.Listen(Topology.Updates, Wake, cancellationToken);

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <param name="latest">The sequence of an update that is stored, from which a new tail follows.</param>
    public Tail Join(string agency, long latest)
    {
        lock (_gate)
        {
            var (tail, readers) = _followed.GetValueOrDefault(agency);
            _followed[agency] = (tail ??= new Tail(agency, latest, store, logger), readers + 1);
            return tail;
        }
    }

    public void Leave(string agency)
    {
        lock (_gate)
        {
            var (tail, readers) = _followed[agency];
            _followed[agency] = (tail, readers - 1);
            if (readers == 1)
            {
                _followed.Remove(agency);
                tail.Dispose();
            }
        }
    }

    private void Wake(string routingKey)
    {
        lock (_gate)
        {
            _followed.GetValueOrDefault(routingKey.Split('.')[0]).Tail?.Wake();
        }
    }
}
