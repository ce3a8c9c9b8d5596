using HhcEvents.Contracts.Plans;
using HhcEvents.Domain.Plans;
using HhcEvents.Domain.Time;
using NodaTime;

namespace HhcEvents.Optimizer.Recourse;

/// <summary>What the policy charges for changing a published plan.</summary>
internal static class DisturbancePrice
{
    public static double Of(IEnumerable<VisitChange> changes, Situation situation)
    {
        var prices = situation.Agency.Policy.Disturbance;
        return Math.Round(changes.Sum(change => change is { Before: { } before, After: { } after } ? Price(change.Kind, before, after) : 0), 3);

        double Price(ChangeKind kind, Placement before, Placement after) => Weight(Minute.Nearest(before.Start.ToInstant()) - situation.Now) * kind switch
        {
            ChangeKind.MovedDay => prices.ChangedDay,
            ChangeKind.Reassigned => prices.ChangedCaregiver,
            _ => prices.ChangedTime + (prices.ShiftedPerMinute * Math.Abs((after.Start - before.Start).TotalMinutes)),
        };
    }

    // Double within the hour, in full for the next day, and half from two days ahead.
    private static double Weight(int minutesAhead) => minutesAhead <= NodaConstants.MinutesPerHour
        ? 2
        : Math.Clamp(1.5 - (0.5 * minutesAhead / NodaConstants.MinutesPerDay), 0.5, 1);
}
