using HhcEvents.Hosting;
using HhcEvents.Hosting.Messaging;
using HhcEvents.Hosting.Storage;
using Marten;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HhcEvents.Planner.Deciding;

/// <summary>Consumes the inbox of every agency. The broker lets only one planner at a time take from each.</summary>
internal sealed class Inboxes(
    Settings settings, IDocumentStore store, ITransport transport, Desks desks, TimeProvider clock, ILogger<Inboxes> logger)
    : BackgroundService
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(5);

    /// <summary>
    /// The first consumer of a queue is the active one, so a standby lets the shard's owner go first.
    /// </summary>
    private static readonly TimeSpan Precedence = TimeSpan.FromSeconds(10);

    private readonly Nudges _nudges = new();
    private readonly HashSet<string> _consumed = [];
    private readonly Dictionary<string, long> _firstSeen = [];

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await transport.Listen(Topology.Registrations, _ => _nudges.Nudge(), cancellationToken);
        await transport.ConsumeStrays(desks.Handle, cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await desks.Close(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var retrying = Outages.Retrying(logger);
        while (true)
        {
            await retrying.ExecuteAsync(ConsumeNewInboxes, stoppingToken);
            await _nudges.Wait(Poll, stoppingToken);
        }
    }

    private async ValueTask ConsumeNewInboxes(CancellationToken cancel)
    {
        await using var session = store.QuerySession();
        var agencies = await session.Query<Registration>().Select(agency => agency.Id).ToListAsync(cancel);
        foreach (var agency in agencies.Where(agency => !_consumed.Contains(agency)))
        {
            _firstSeen.TryAdd(agency, clock.GetTimestamp());
            var isOwn = settings.Shard.Owns(agency);
            if (isOwn || clock.GetElapsedTime(_firstSeen[agency]) >= Precedence)
            {
                await transport.Consume(agency, preferred: isOwn, desks.Handle, cancel);
                _consumed.Add(agency);
            }
        }
    }
}
