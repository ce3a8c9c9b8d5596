using HhcEvents.Contracts.Events;
using HhcEvents.Domain.Events;
using Hl7.Fhir.Model;
using NodaTime;

namespace HhcEvents.Connectors.Fhir;

/// <summary>Turns FHIR resources into the planner's events.</summary>
internal static class Translator
{
    public static Translation Translate(Arrival arrival)
    {
        try
        {
            return arrival.Entry.Resource switch
            {
                Patient patient => People.Of(patient, arrival),
                Practitioner practitioner => People.Of(practitioner, arrival),
                ServiceRequest order => Orders.Of(order, arrival),
                Appointment appointment => Bookings.Of(appointment, arrival),
                Encounter encounter => Encounters.Of(encounter, arrival),
                Schedule schedule => Absences.Of(schedule, arrival),
                Slot slot => Absences.Of(slot, arrival),
                null when arrival.Entry.Type == "Slot" => Absences.Withdraw(arrival),
                null when arrival.Entry.Type is "ServiceRequest" or "Appointment" => Orders.Withdraw(arrival),
                null => Translation.Ignored("Deleting it changes no plan. People leave when they are marked inactive."),
                _ => Translation.Ignored("Its type does not affect a plan."),
            };
        }
        catch (Exception error) when (FhirBodies.IsFlaw(error))
        {
            return Translation.Unusable($"It is not valid FHIR R4: {error.Message}");
        }
    }

    /// <summary>The same delivery gives the same ids, so that one which broke off is safe to repeat.</summary>
    public static IEnumerable<IncomingEvent> Events(Arrival arrival, Translation translation, Edition edition)
    {
        OffsetDateTime?[] times = [translation.Time, arrival.TimeOf(edition.Updated)];

        // On the wall clock, an event counts from its arrival: an EHR's clock must not decide which report is newer.
        var time = arrival.Named.Clock == Contracts.Agencies.ClockKind.Wall
            ? null
            : times.Append(arrival.Now).MaxBy(each => each?.ToInstant());
        return translation.Events.Select((data, index) => new IncomingEvent(
            SourceOf(arrival.Entry),
            data is EmergencyRequested
                ? arrival.EmergencyId
                : $"{arrival.Entry.Id}/{arrival.Number}/{edition.Digest[..8]}/{index}",
            time,
            data));
    }

    public static string SourceOf(FhirEntry entry) => $"fhir/{entry.Type}";
}
