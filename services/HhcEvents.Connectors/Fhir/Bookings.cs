using HhcEvents.Contracts.Agencies;
using HhcEvents.Contracts.Events;
using HhcEvents.Domain.Time;
using Hl7.Fhir.Model;
using NodaTime;
using Duration = NodaTime.Duration;
using Status = Hl7.Fhir.Model.Appointment.AppointmentStatus;

namespace HhcEvents.Connectors.Fhir;

/// <summary>An Appointment is a visit of its own, or fixes or cancels one that is planned.</summary>
internal static class Bookings
{
    public static Translation Of(Appointment appointment, Arrival arrival)
    {
        var actors = appointment.Participant
            .Where(each => each.Status != ParticipationStatus.Declined
                && each.Required != Appointment.ParticipantRequired.InformationOnly)
            .Select(each => each.Actor)
            .ToList();
        var patient = appointment.Participant
            .Select(each => arrival.Entry.IdOf("Patient", each.Actor))
            .FirstOrDefault(id => id is not null);
        var (start, caregivers) = (arrival.TimeOf(appointment.Start), arrival.OwnCaregivers(actors));
        var isOff = appointment.Status is Status.Cancelled or Status.Noshow or Status.EnteredInError;
        if (arrival.Earlier.Care.Count == 0 && PlannedVisit(appointment, arrival, patient, start) is { } visit)
        {
            return Amend(visit, isOff, appointment.Status == Status.Booked ? start : null, arrival);
        }

        var skill =
            arrival.SkillOf([.. appointment.ServiceType, .. appointment.Specialty, appointment.AppointmentType]);
        var isOurs = patient is not null
            && actors.Any(actor => arrival.Entry.IdOf("Patient", actor) == patient)
            && (skill is not null || (caregivers.Count > 0 && arrival.Agency.Patients.ContainsKey(patient)));
        return appointment.Status switch
        {
            _ when isOff => Orders.Withdraw(arrival),
            _ when IsOurOwn(appointment) => Translation.Ignored("It is a visit that is no longer in the plan."),
            _ when !isOurs && arrival.Earlier.Care.Count > 0 => Orders.Withdraw(arrival),
            _ when !isOurs =>
                Translation.Ignored("It is no visit for one of the agency's skills, or by its caregivers."),
            null => Translation.Unusable("It needs a status."),
            Status.Arrived or Status.CheckedIn or Status.Fulfilled => Translation.Of(arrival.Earlier),
            not Status.Booked => Orders.Withdraw(arrival),
            _ when start is not null && arrival.TimeOf(appointment.End) - start is { TotalMinutes: > 0 } span =>
                Book(appointment, arrival, patient!, Staff(arrival, skill, caregivers, Minutes(appointment, span))),
            _ => Translation.Unusable("A booked appointment needs a start, and an end after it."),
        };
    }

    /// <summary>The patient's care items that come from this order.</summary>
    public static IEnumerable<string> CareOf(Arrival arrival, string patient, ResourceReference reference)
    {
        var (order, chart) = (arrival.Entry.IdOf("ServiceRequest", reference), arrival.State.ChartOf(patient));
        return chart.CareFrom(arrival.Now.Date).Concat(chart.OneOffs.Select(visit => visit.Care))
            .Select(care => care.Id)
            .Where(care => care.Split('/')[0] == order);
    }

    private static int Minutes(Appointment appointment, Duration span) =>
        appointment.MinutesDuration ?? (int)Math.Ceiling(span.TotalMinutes);

    private static bool IsOurOwn(Appointment appointment) =>
        appointment.Identifier.Any(id => id.System == Appointments.VisitSystem);

    /// <summary>A visit that was read back from here, or the one that an order calls for on that day.</summary>
    private static string? PlannedVisit(
        Appointment appointment, Arrival arrival, string? patient, OffsetDateTime? start)
    {
        if (IsOurOwn(appointment) || patient is null || start is null || !arrival.Agency.Patients.ContainsKey(patient))
        {
            return appointment.Identifier.Where(id => id.System == Appointments.VisitSystem)
                .Select(id => id.Value ?? "")
                .FirstOrDefault(arrival.State.Visits.ContainsKey);
        }

        var ordered = appointment.BasedOn.SelectMany(order => CareOf(arrival, patient, order)).ToHashSet();
        return arrival.State.Plan.Stops()
            .Where(stop => stop.Patient == patient && ordered.Contains(stop.Care) && stop.Day == start.Value.Date)
            .MinBy(stop => Math.Abs(stop.Start - Minute.Nearest(start.Value.ToInstant())))?.Visit;
    }

    private static Translation Amend(string visit, bool isOff, OffsetDateTime? start, Arrival arrival) =>
        isOff ? Translation.Of(new(), new VisitCancelled { Visit = visit })

        // A copy that comes back may show a start which the planner has moved since.
        : start is null || IsOurOwn((Appointment)arrival.Entry.Resource!) ? Translation.Of(new())
        : Translation.Of(new(), new VisitMoved { Visit = visit, Slot = 0, Start = start });

    private static StaffSlot[] Staff(Arrival arrival, string? skill, List<string> caregivers, int minutes) =>
    [
        .. caregivers.DefaultIfEmpty().Select(caregiver => new StaffSlot
        {
            Skill = skill ?? arrival.Agency.Caregivers[caregiver!].Skills.DefaultIfEmpty("").First(),
            Minutes = minutes,
            PinnedCaregiver = caregiver,
        }),
    ];

    private static Translation Book(Appointment appointment, Arrival arrival, string patient, StaffSlot[] staff)
    {
        var visit = new VisitBooked(
            patient, $"appointment-{arrival.Entry.Id}", arrival.TimeOf(appointment.Start)!.Value, staff)
        {
            Location = arrival.PlaceOf(appointment.Participant.Select(each => each.Actor)),
        };
        return SingleVisits.Book(arrival, patient, [visit]);
    }
}
