using System.Net;
using HhcEvents.Connectors.Fhir;
using HhcEvents.Contracts.Events;
using HhcEvents.Domain.Events;
using HhcEvents.Hosting.Messaging;
using HhcEvents.Hosting.Storage;
using Marten;
using NodaTime;

namespace HhcEvents.Intake.Fhir;

/// <summary>
/// Takes one resource from its version check to its outcome. It is safe to do again, wherever it broke off.
/// </summary>
internal sealed class FhirDesk(
    IDocumentStore store, AgencyStreams streams, Reception reception, Decisions decisions, IClock clock)
{
    /// <summary>Each holds a connection while it waits for the planner, and must leave some for the others.</summary>
    private static readonly SemaphoreSlim Seats = new(6);

    public async Task<Answer> Take(string agency, FhirEntry entry, string sentBy, CancellationToken cancel)
    {
        if (entry.Flaw is { } flaw)
        {
            return new(HttpStatusCode.BadRequest, $"The entry is not valid FHIR R4: {flaw}");
        }

        if (!FhirEntry.Types.Contains(entry.Type))
        {
            return new(HttpStatusCode.OK, $"{entry.Name}: Its type does not affect a plan.");
        }

        if (!FhirEntry.IsId(entry.Id))
        {
            return new(HttpStatusCode.BadRequest, $"A {entry.Type} needs an id of 1 to 64 letters, digits, - and .");
        }

        await Seats.WaitAsync(cancel);
        try
        {
            var answer = await TakeInTurn(agency, entry, sentBy, cancel);
            return answer with { Message = $"{entry.Name}: {answer.Message}" };
        }
        finally
        {
            Seats.Release();
        }
    }

    private async Task<Answer> TakeInTurn(string agency, FhirEntry entry, string sentBy, CancellationToken cancel)
    {
        var id = $"{agency}/{entry.Name}";
        await using var session = await store.Exclusive(id, cancel);
        var record = await session.LoadAsync<FhirRecord>(id, cancel) ?? new(id, agency);
        var edition = entry.EditionAfter(record.Edition);
        var wasRejected = await WasRejected(record, cancel);
        if (record.Edition is { } known && !edition.Follows(known) && !(edition == known && wasRejected))
        {
            return new(HttpStatusCode.OK, "This version, or a later one, is known already.");
        }

        var state = (await streams.Latest(agency, cancel)).State!;
        var schedule = entry.ScheduleId() is { } named
            ? await session.LoadAsync<FhirRecord>($"{agency}/Schedule/{named}", cancel)
            : null;
        var arrival = new Arrival(entry, state, await store.Named(state, cancel), clock.GetCurrentInstant())
        {
            Earlier = wasRejected ? new Trace().With(record.Trace!) : record.Trace ?? new(),
            Schedule = schedule?.Trace,
            Number = record.Deliveries + 1,
        };
        var translation = Translator.Translate(arrival);
        if (translation.Verdict == Verdict.Unusable)
        {
            var unusable = new Unusable(
                Translator.SourceOf(entry), entry.Id, edition.Digest, $"{entry.Name}: {translation.Message}");
            await reception.Report(agency, unusable, sentBy, cancel);
            return new(HttpStatusCode.UnprocessableEntity, translation.Message);
        }

        if (translation.Trace is not { } trace)
        {
            return new(HttpStatusCode.OK, translation.Message, translation.Verdict == Verdict.Doubtful);
        }

        var (awaited, rejection) = await Send(agency, Translator.Events(arrival, translation, edition), sentBy, cancel);
        var partly = state.Agency.Patients.ContainsKey(trace.Patient ?? "")
            ? arrival.Earlier.With(trace)
            : record.Trace;
        session.Store(rejection is null
            ? new(id, agency, arrival.Number, edition, trace) { Awaited = awaited }
            : record with { Deliveries = arrival.Number, Trace = partly });
        await session.SaveChangesAsync(cancel);
        return rejection is not null ? new(HttpStatusCode.UnprocessableEntity, rejection)
            : awaited.Count > 0 ? new(HttpStatusCode.Accepted, "It is stored, and waits for the planner.")
            : new(HttpStatusCode.OK, translation.Message);
    }

    /// <summary>Stops at a rejection, so that old care does not end when what was to replace it is refused.</summary>
    private async Task<(List<string> Awaited, string? Rejection)> Send(
        string agency, IEnumerable<IncomingEvent> events, string sentBy, CancellationToken cancel)
    {
        List<string> awaited = [];
        foreach (var incoming in events)
        {
            var outcome = await decisions.Ask(agency, incoming, sentBy, cancel);
            if (outcome.Status == OutcomeStatus.Rejected)
            {
                return (awaited, outcome.Reason);
            }

            if (outcome.Status == OutcomeStatus.Pending)
            {
                awaited.Add(OutcomeKey.OfEvent(agency, incoming.Source, incoming.Id));
            }
        }

        return (awaited, null);
    }

    private async Task<bool> WasRejected(FhirRecord record, CancellationToken cancel) =>
        (await Task.WhenAll(record.Awaited.Select(key => decisions.Find(key, cancel))))
        .Any(outcome => outcome.Status == OutcomeStatus.Rejected);
}
