using HhcEvents.Contracts.Events;
using HhcEvents.Domain.Time;
using Hl7.Fhir.Model;

namespace HhcEvents.Connectors.Fhir;

/// <summary>An unavailable Slot is an absence of whoever its Schedule belongs to.</summary>
internal static class Absences
{
    public static Translation Of(Schedule schedule, Arrival arrival) => arrival.OwnCaregivers(schedule.Actor) switch
    {
        [] when arrival.Earlier.Caregivers.Count == 0 =>
            Translation.Ignored("It belongs to none of the agency's caregivers."),
        var caregivers => Translation.Of(new() { Caregivers = caregivers }),
    };

    public static Translation Of(Slot slot, Arrival arrival)
    {
        if (slot.Status != Slot.SlotStatus.BusyUnavailable)
        {
            return Withdraw(arrival);
        }

        var caregivers = arrival.Entry.Contained(slot.Schedule) is Schedule contained
            ? arrival.OwnCaregivers(contained.Actor)
            : arrival.Schedule?.Caregivers ?? [];
        var (from, until, earlier) = (arrival.TimeOf(slot.Start), arrival.TimeOf(slot.End), arrival.Earlier);
        var trace = new Trace { Caregivers = caregivers, From = from, Until = until };
        return caregivers switch
        {
            [] => Translation.Doubtful(
                "Its schedule is not known as a caregiver's. Send the Schedule, then the Slot again."),
            _ when from is null || until is null => Translation.Unusable("It needs a start and an end."),
            _ when (from, until) == (earlier.From, earlier.Until) && caregivers.SequenceEqual(earlier.Caregivers) =>
                Translation.Of(trace),
            _ when until.Value.Date < arrival.Now.Date => Withdraw(arrival),
            _ => Translation.Of(
                trace, [.. Withdraw(arrival).Events, .. caregivers.Select(id => new CaregiverAbsent(id, from, until))]),
        };
    }

    /// <summary>
    /// A return ends every absence at that moment, so those that have another cause are stated again.
    /// </summary>
    public static Translation Withdraw(Arrival arrival)
    {
        if (arrival.Earlier is not { From: { } from, Until: { } until, Caregivers: var caregivers })
        {
            return Translation.Of(new());
        }

        var own = new TimeRange(Minute.Nearest(from.ToInstant()), Minute.Nearest(until.ToInstant()));
        var others = arrival.State.Absences
            .Where(away => caregivers.Contains(away.Caregiver) && away.When != own && away.When.Contains(own.From))
            .Select(away => new CaregiverAbsent(
                away.Caregiver, arrival.Calendar.Local(away.When.From), arrival.Calendar.Local(away.When.Until)));
        return Translation.Of(new(), [.. caregivers.Select(id => new CaregiverReturned(id, from)), .. others]);
    }
}
