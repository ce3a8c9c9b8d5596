using System.Collections.Concurrent;
using System.Text;
using HhcEvents.Hosting;
using HhcEvents.Hosting.Messaging;
using HhcEvents.Hosting.Storage;
using Marten;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Polly;

namespace HhcEvents.Planner.Publishing;

/// <summary>
/// Publishes what was committed, at least once. Each agency has one sender, which always begins at its oldest entry,
/// so an update never arrives for the first time before an earlier one.
/// </summary>
internal sealed class Outbox(IDocumentStore store, ITransport transport, TimeProvider clock, ILogger<Outbox> logger)
    : BackgroundService
{
    private const int EntriesAtOnce = 20;

    /// <summary>An entry this old was left by a planner that died between its commit and the broker.</summary>
    private static readonly TimeSpan Abandoned = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<string, Lazy<Nudges>> _senders = new();
    private readonly ResiliencePipeline _retrying = Outages.Retrying(logger);
    private readonly CancellationTokenSource _closed = new();

    /// <summary>Returns at once: the next decision does not wait for the broker.</summary>
    public void Flush(string agency) => _senders.GetOrAdd(agency, _ => new(() => StartSender(agency))).Value.Nudge();

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await _closed.CancelAsync();
        await base.StopAsync(cancellationToken);
    }

    public override void Dispose()
    {
        _closed.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var age = TimeSpan.Zero; ; age = Abandoned)
        {
            await _retrying.ExecuteAsync(token => Sweep(age, token), stoppingToken);
            await Task.Delay(Abandoned, stoppingToken);
        }
    }

    private async ValueTask Sweep(TimeSpan age, CancellationToken cancel)
    {
        await using var session = store.QuerySession();
        var before = clock.GetUtcNow() - age;
        var waiting = session.Query<OutboxEntry>().Where(entry => entry.At <= before);
        foreach (var agency in await waiting.Select(entry => entry.Agency).Distinct().ToListAsync(cancel))
        {
            Flush(agency);
        }
    }

    private Nudges StartSender(string agency)
    {
        var (nudges, closed) = (new Nudges(), _closed.Token);
        _ = Task.Run(KeepSending, closed);
        return nudges;

        async Task KeepSending()
        {
            while (true)
            {
                await nudges.Wait(Timeout.InfiniteTimeSpan, closed);
                if (await _retrying.ExecuteAsync(token => SendOldest(agency, token), closed) == EntriesAtOnce)
                {
                    nudges.Nudge();
                }
            }
        }
    }

    private async ValueTask<int> SendOldest(string agency, CancellationToken cancel)
    {
        await using var session = store.LightweightSession();
        var entries = await session.Query<OutboxEntry>()
            .Where(entry => entry.Agency == agency)
            .OrderBy(entry => entry.Position)
            .Take(EntriesAtOnce)
            .ToListAsync(cancel);
        if (entries.Count == 0)
        {
            return 0;
        }

        var (first, end) = (StoredUpdate.FirstAt(entries[0].Position), StoredUpdate.FirstAt(entries[^1].Position + 1));
        var updates = await session.Query<StoredUpdate>()
            .Where(update => update.Agency == agency && update.Sequence >= first && update.Sequence < end)
            .OrderBy(update => update.Sequence)
            .ToListAsync(cancel);
        foreach (var update in updates)
        {
            await transport.Publish(Topology.Updates, update.RoutingKey, Encoding.UTF8.GetBytes(update.Json), cancel);
        }

        session.DeleteObjects(entries);
        await session.SaveChangesAsync(cancel);
        return entries.Count;
    }
}
