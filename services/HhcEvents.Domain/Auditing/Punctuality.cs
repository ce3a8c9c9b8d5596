using HhcEvents.Contracts.Plans;
using HhcEvents.Domain.Plans;
using HhcEvents.Domain.Time;

namespace HhcEvents.Domain.Auditing;

/// <summary>
/// Each stop's chance of starting on time. Nobody starts before the plan says, so delays only build up: along a route,
/// through its break, and to the partners of a joint visit. Each delay is carried as a mean and a variance.
/// </summary>
internal sealed class Punctuality
{
    private readonly Situation _situation;
    private readonly Dictionary<Booking, Delay> _starts = [];
    private readonly Dictionary<(string Visit, int Slot), double> _chances = [];

    private Punctuality(Situation situation) => _situation = situation;

    /// <summary>By visit and slot, from 0 to 1, for the stops that have not begun.</summary>
    public static IReadOnlyDictionary<(string Visit, int Slot), double> Of(Situation situation, Plan plan)
    {
        var punctuality = new Punctuality(situation);
        Booking[] bookings = [.. PlanView.OfSome(situation, plan.Routes).Tours.SelectMany(tour => tour.Bookings)];
        Array.Sort(Array.ConvertAll(bookings, booking => booking.Stop.Start.SinceEpoch), bookings);
        foreach (var booking in bookings.Where(booking => !booking.Stop.HasBegun(situation.Now)))
        {
            punctuality.Start(booking);
        }

        return punctuality._chances;
    }

    private void Start(Booking booking)
    {
        var grace = _situation.Agency.Policy.Uncertainty.OnTimeMinutes;
        var own = Arrival(booking);
        var (delay, chance) = (own, own.ChanceOfAtMost(grace));
        foreach (var partner in booking.Team?.Slots ?? [])
        {
            if (partner is not null && partner != booking && HeldUpBy(booking, partner) is { } held)
            {
                delay = Delay.Later(delay, held);
                chance *= held.ChanceOfAtMost(grace);
            }
        }

        _starts[booking] = Delay.Later(delay, default);
        _chances[(booking.Stop.Visit, booking.Stop.Slot)] = chance;
    }

    // A partner's lateness holds this stop up by as much as the allowed lag between the two cannot absorb.
    private Delay? HeldUpBy(Booking booking, Booking partner)
    {
        var furthestAhead = partner.Need!.StartsAfter.Max - booking.Need!.StartsAfter.Min;
        var slack = furthestAhead - (partner.Stop.Start - booking.Stop.Start);
        return partner.Stop.HasBegun(_situation.Now) ? null : Arrival(partner) - slack;
    }

    // Counted from the planned start, so it is negative when there is time to spare.
    private Delay Arrival(Booking booking)
    {
        var stop = booking.Stop;
        var road =
            Delay.Overrun(booking.Way, booking.Way, booking.Way * _situation.Agency.Policy.Uncertainty.TravelSpread);
        var index = Array.IndexOf(booking.Tour.Bookings, booking);
        if (index == 0)
        {
            return road - (stop.Start - stop.Leaves - booking.Way);
        }

        var before = booking.Tour.Bookings[index - 1];
        var slack = stop.Start - before.Stop.End - booking.Way;
        if (booking.Tour.Route.Break is { } pause && new TimeRange(before.Stop.End, stop.Start).Overlaps(pause))
        {
            slack -= pause.Length();
        }

        return End(before) + road - slack;
    }

    private Delay End(Booking booking)
    {
        var stop = booking.Stop;
        if (stop.Status == StopStatus.Completed || (stop.End <= _situation.Now && !stop.Reopened))
        {
            return default;
        }

        var minutes = stop.End - stop.Start;
        var service = _situation.EstimateFor(new CareSlot(stop.Patient, stop.Care, stop.Slot), minutes);
        var expected = stop.Status == StopStatus.Delayed ? minutes : service.Mean;
        return _starts.GetValueOrDefault(booking) + Delay.Overrun(minutes, expected, service.Deviation);
    }
}
