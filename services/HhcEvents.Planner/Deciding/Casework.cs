using System.Diagnostics;
using System.Text.Json;
using HhcEvents.Contracts.Json;
using HhcEvents.Contracts.Plans;
using HhcEvents.Domain.Events;
using HhcEvents.Domain.Facts;
using HhcEvents.Domain.Privacy;
using HhcEvents.Hosting;
using HhcEvents.Hosting.Http;
using HhcEvents.Hosting.Messaging;
using HhcEvents.Hosting.Observing;
using HhcEvents.Hosting.Storage;
using HhcEvents.Optimizer;
using HhcEvents.Optimizer.Recourse;
using Marten;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace HhcEvents.Planner.Deciding;

/// <summary>Takes one message from its bytes to its commit. It is safe to do again, wherever it broke off.</summary>
internal sealed partial class Casework(
    Settings settings, IDocumentStore store, AgencyStreams streams, Ledger ledger, Quarantine quarantine,
    Efforts efforts, Roads roads, IClock clock, ILogger<Casework> logger)
{
    /// <summary>Stands for the agency when a routing key cannot be one.</summary>
    public const string Unrouted = "_unrouted";

    private const string Unreadable = "unreadable";

    public async Task Settle(string agency, Delivery delivery, CancellationToken cancel)
    {
        var before = await streams.Latest(agency, cancel);
        await (delivery.Kind switch
        {
            // It may be what ended the last planner, and must not keep the events behind it waiting. Another will come.
            DeliveryKind.Tick when delivery.IsRedelivered => Task.CompletedTask,
            DeliveryKind.Tick => Tick(before, cancel),
            DeliveryKind.Agency when BodyOf<Submission>(delivery) is { } submission =>
                Configure(before, submission, delivery, cancel),
            DeliveryKind.Unusable when BodyOf<Unusable>(delivery) is { } unusable => Refuse(
                before, delivery, new(Unreadable, unusable.Source, unusable.Id, delivery.SentBy), unusable.Reason,
                cancel),
            _ => React(before, delivery, cancel),
        });
    }

    private static T? BodyOf<T>(Delivery delivery)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(delivery.Body, ContractJson.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static Decision Measured(Func<Decision> decide)
    {
        using var span = Telemetry.Spans.StartActivity("decide");
        var began = Stopwatch.GetTimestamp();
        var decision = decide();

        // The type of a rejected event can be any text.
        var cause = decision.Facts is [.., PlanRevised revised] ? revised.Cause : "rejected";
        span?.SetTag("hhc.cause", cause).SetTag("hhc.revision", decision.Outcome.Revision);
        Telemetry.DecisionTime.Record(Stopwatch.GetElapsedTime(began).TotalSeconds, [new("hhc.cause", cause)]);
        return decision;
    }

    private static bool IsOwnFault(Exception error) =>
        !Outages.IsOutage(error)
        && error is not (
            OperationCanceledException or JasperFx.ConcurrencyException or JasperFx.DocumentAlreadyExistsException);

    private Task Refuse(Folded before, Delivery delivery, RevisionCause cause, string reason, CancellationToken cancel)
    {
        var message = new Case(OutcomeKey.OfBody(before.Agency, delivery.Body), cause, delivery);
        return Decide(before, message, () => Decision.Rejected(before.State, reason), cancel);
    }

    private async Task React(Folded before, Delivery delivery, CancellationToken cancel)
    {
        var reading = delivery.Body.Length <= RequestBodies.MaxEventBytes || delivery.SentBy != Delivery.AmqpProducer
            ? EventReader.Read(delivery.Body)
            : new EventReading(null, $"the event is longer than {RequestBodies.MaxEventBytes} bytes", null, null, null);
        var cause = new RevisionCause(reading.Type ?? Unreadable, reading.Source, reading.Id, delivery.SentBy);
        var refusal = before switch
        {
            { Agency: Unrouted } => $"The routing key \"{delivery.Agency}\" names no agency. {AgencyIds.Rule}",
            { State: null } when delivery.SentBy == Delivery.AmqpProducer =>
                $"There is no agency {before.Agency}. Put it, and then send the event again.",
            _ => reading.Reason,
        };
        if (refusal is not null)
        {
            await Refuse(before, delivery, cause, refusal, cancel);
            return;
        }

        var incoming = await roads.Complete(reading.Event! with { SentBy = delivery.SentBy }, before.State, cancel);
        var key = OutcomeKey.OfEvent(before.Agency, incoming.Source, incoming.Id, delivery.Nurse);
        var message = new Case(key, cause, delivery)
        {
            Patient = Subjects.PatientOf(incoming.Data, before.State),
            Details = PersonalDetails.Split(incoming).Entries,
        };
        await Decide(
            before,
            message,
            () => Decider.Decide(before.State, incoming, clock.GetCurrentInstant(), efforts),
            cancel);
    }

    private async Task Configure(Folded before, Submission submission, Delivery delivery, CancellationToken cancel)
    {
        await using var session = store.QuerySession();
        var file = await session.LoadAsync<AgencyFile>(submission.File, cancel);
        var effort = settings.FirstPlanSteps is { } steps
            ? efforts.FirstPlan with { Iterations = steps, TimeLimit = settings.FirstPlan }
            : Effort.Seconds(settings.FirstPlan.TotalSeconds);
        var configuring = efforts with { FirstPlan = effort with { Interrupt = cancel } };
        var message = new Case(
            OutcomeKey.OfSubmission(before.Agency, submission.Id),
            new RevisionCause(RevisionCause.Configured, SentBy: delivery.SentBy),
            delivery);
        await Decide(
            before,
            message,
            () => file is null
                ? Decision.Rejected(before.State, "The agency's document is not in the database. Put it again.")
                : Decider.Configure(before.State, file.Open(), clock.GetCurrentInstant(), configuring, delivery.SentBy),
            cancel);
    }

    private async Task Tick(Folded before, CancellationToken cancel)
    {
        var now = clock.GetCurrentInstant();
        try
        {
            if (before.State is { } state
                && Decider.NextTick(state) is not null
                && await OwnThread.Run(() => Decider.Tick(state, now, efforts)) is { } decision)
            {
                await ledger.Apply(before, decision, message: null, cancel);
            }
        }
        catch (Exception error) when (IsOwnFault(error))
        {
            // Nothing is lost with a tick: the next one tries again.
            LogFailure(error, before.Agency, "a tick");
        }
    }

    private async Task Decide(Folded before, Case message, Func<Decision> decide, CancellationToken cancel)
    {
        if (await ledger.HasSettled(message, cancel))
        {
            return;
        }

        try
        {
            await (await quarantine.Run(message, () => Measured(decide), cancel) switch
            {
                null => ledger.Park(before, message, "The planner's process kept ending on this message.", cancel),
                { Outcome.Reason: { } reason } => ledger.Reject(before, message, reason, cancel),
                var decision => ledger.Apply(before, decision, message, cancel),
            });
        }
        catch (Exception error) when (IsOwnFault(error))
        {
            LogFailure(error, before.Agency, message.Key);
            var failure = $"The planner failed on this message ({error.GetBaseException().GetType().Name}).";
            await ledger.Park(before, message, failure, cancel);
        }
    }

    [LoggerMessage(LogLevel.Error, "{Agency} failed on {Subject}")]
    private partial void LogFailure(Exception error, string agency, string subject);
}
