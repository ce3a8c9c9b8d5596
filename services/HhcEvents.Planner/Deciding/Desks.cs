using System.Collections.Concurrent;
using System.Diagnostics;
using HhcEvents.Hosting.Http;
using HhcEvents.Hosting.Messaging;
using HhcEvents.Hosting.Observing;
using HhcEvents.Hosting.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Polly;

namespace HhcEvents.Planner.Deciding;

/// <summary>One message at a time for each agency. A message is acknowledged only once it is committed.</summary>
internal sealed class Desks(
    Casework casework, IdleSearch idle, IHostApplicationLifetime lifetime, ILogger<Desks> logger)
{
    /// <summary>Long enough for the acknowledgements of the last commits to leave.</summary>
    private static readonly TimeSpan Acknowledging = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentDictionary<string, SemaphoreSlim> _turns = new();

    // Casework rejects what is the message's fault. What it throws is an outage or a version conflict.
    private readonly ResiliencePipeline _retrying = Outages.Retrying(logger);

    /// <summary>Whether any agency's message is being decided.</summary>
    public bool IsBusy => _turns.Any(turn => turn.Value.CurrentCount == 0);

    public async Task Handle(Delivery delivery)
    {
        var stopping = lifetime.ApplicationStopping;
        try
        {
            await HandleInTurn(delivery, stopping);
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            // Neither acknowledged nor failed: the broker hands it out again, first, when this process is gone.
            await Task.Delay(Timeout.Infinite, CancellationToken.None);
        }
    }

    /// <summary>Waits for the messages in hand.</summary>
    public async Task Close(CancellationToken cancel)
    {
        await Task.WhenAll(_turns.Values.Select(turn => turn.WaitAsync(cancel)));
        await Task.Delay(Acknowledging, cancel);
    }

    private static Activity? Observe(string agency, Delivery delivery)
    {
        if (DateTimeOffset.UtcNow - delivery.SentAt is { } lag)
        {
            Telemetry.Lag.Record(lag.TotalSeconds);
        }

        ActivityContext.TryParse(delivery.Trace, traceState: null, isRemote: true, out var sender);
        return delivery.Kind == DeliveryKind.Tick
            ? null
            : Telemetry.Spans.StartActivity("receive", ActivityKind.Consumer, sender, [Telemetry.Agency(agency)]);
    }

    private async Task HandleInTurn(Delivery delivery, CancellationToken stopping)
    {
        var agency = AgencyIds.IsValid(delivery.Agency) ? delivery.Agency : Casework.Unrouted;
        var turn = _turns.GetOrAdd(agency, _ => new SemaphoreSlim(1));
        await turn.WaitAsync(stopping);
        try
        {
            using var span = Observe(agency, delivery);
            if (delivery.Kind != DeliveryKind.Tick)
            {
                idle.GiveWay(agency);
            }

            await _retrying.ExecuteAsync(async token => await casework.Settle(agency, delivery, token), stopping);
            if (delivery.Kind == DeliveryKind.Tick)
            {
                idle.Consider(agency);
            }
        }
        finally
        {
            turn.Release();
        }
    }
}
