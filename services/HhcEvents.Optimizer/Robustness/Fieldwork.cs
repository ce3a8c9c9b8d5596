using HhcEvents.Contracts.Events;
using HhcEvents.Domain.Plans;
using HhcEvents.Domain.Time;

namespace HhcEvents.Optimizer.Robustness;

/// <summary>
/// What really happens, minute by minute. Caregivers follow their latest routes, never set off or start before the
/// plan says, take their breaks in full, and report what is well off the plan.
/// </summary>
internal sealed class Fieldwork(Dispatch dispatch, Luck luck, int reportMinutes)
{
    /// <summary>After this long at the door, a caregiver starts without the awaited colleague or dose.</summary>
    private const int PatienceMinutes = 120;

    private readonly Dictionary<StopKey, Stop> _made = [];
    private readonly Dictionary<string, Stop> _latest = [];
    private readonly Dictionary<string, Trip> _trips = [];
    private readonly PriorityQueue<Action, (Minute When, int Order)> _calls = new();
    private IReadOnlyList<Route>? _agendaOf;
    private List<Errand> _agenda = [];

    /// <summary>The stops that have begun, with their true times.</summary>
    public IReadOnlyDictionary<StopKey, Stop> Made => _made;

    /// <summary>Each caregiver's next stop, earliest first.</summary>
    private List<Errand> Agenda
    {
        get
        {
            if (!ReferenceEquals(_agendaOf, dispatch.Routes))
            {
                _agendaOf = dispatch.Routes;
                var open = _agendaOf.SelectMany(route => route.Stops.Select(stop => new Errand(route, stop)))
                    .Where(errand => !_made.ContainsKey(errand.Stop.Key()));
                _agenda = [.. open.OrderBy(errand => errand.Stop.Start).DistinctBy(errand => errand.Caregiver)];
            }

            return _agenda;
        }
    }

    public void Live(Minute now)
    {
        while (_calls.TryPeek(out _, out var due) && due.When <= now)
        {
            _calls.Dequeue()();
        }

        Agenda.ForEach(errand => SetOffIfDue(errand, now));

        // Those who are late go first: their reports may still move a stop that is due this minute.
        while (Agenda.Find(errand => HasArrived(errand, now) && MayStart(errand, now)) is { } ready)
        {
            Start(ready, now);
        }
    }

    private void SetOffIfDue(Errand errand, Minute now)
    {
        var (stop, last) = (errand.Stop, _latest.GetValueOrDefault(errand.Caregiver));
        if (stop.Leaves > now || last?.End > now || TripTo(errand) is not null)
        {
            return;
        }

        var index = errand.Route.Stops.IndexOf(stop);
        var before = index == 0 ? null : errand.Route.Stops[index - 1];
        var pace = dispatch.State.Agency.PaceOf(errand.Caregiver);
        var way = pace.Way(before?.Location ?? errand.Route.Base, stop.Location, stop.Start);
        var rested = before is not null && errand.Route.Break is { } pause && pause.Overlaps(new(before.End, stop.Start))
            ? (last?.End ?? before.End) + pause.Length()
            : now;
        _trips[errand.Caregiver] = new(stop.Key(), now, Minute.Max(now, rested) + luck.TravelMinutes(stop, way));
    }

    private Trip? TripTo(Errand errand) =>
        _trips.TryGetValue(errand.Caregiver, out var trip) && trip.To == errand.Stop.Key() ? trip : null;

    private bool HasArrived(Errand errand, Minute now) => errand.Stop.Start <= now && TripTo(errand)?.Arrives <= now;

    private bool MayStart(Errand errand, Minute now)
    {
        var stop = errand.Stop;
        return now - Minute.Max(stop.Start, TripTo(errand)!.Arrives) >= PatienceMinutes
            || !dispatch.Routes.SelectMany(route => route.Stops)
                .Any(other => other.Patient == stop.Patient && other != stop && WaitsFor(stop, other, now));
    }

    private bool WaitsFor(Stop stop, Stop other, Minute now)
    {
        if (dispatch.State.Visits.GetValueOrDefault(stop.Visit)?.Care is not { } care)
        {
            return false;
        }

        var made = _made.GetValueOrDefault(other.Key());
        if (other.Visit != stop.Visit)
        {
            return care.After is { } after
                && (after.Care, stop.Day, stop.Slot) == (other.Care, other.Day, 0)
                && !(made?.End + after.Minutes <= now);
        }

        // The first slot waits for whoever must be there too soon after it. The others wait for the first.
        return stop.Slot > 0
            ? other.Slot == 0 && !(made?.Start + care.Staff[stop.Slot].StartsAfter.Min <= now)
            : made is null
                && care.Staff[other.Slot].StartsAfter.Max == 0
                && !Agenda.Exists(errand => errand.Stop == other && HasArrived(errand, now));
    }

    private void Start(Errand errand, Minute now)
    {
        var (stop, prescribed) = (errand.Stop, errand.Stop.End - errand.Stop.Start);
        var minutes = luck.ServiceMinutes(stop, prescribed);
        var made = stop with { Leaves = TripTo(errand)!.Leaves, Start = now, End = now + minutes };
        (_made[stop.Key()], _latest[errand.Caregiver], _agendaOf) = (made, made, null);
        var isReported = now - stop.Start >= reportMinutes;
        if (isReported)
        {
            Report(now, made, new VisitStarted());
        }

        var expectedEnd = isReported ? now + prescribed : stop.End;
        var end = dispatch.State.Agency.Calendar.Local(made.End);
        if (made.End - expectedEnd >= Math.Max(1, reportMinutes))
        {
            ReportLater(Minute.Max(expectedEnd, now + 1), made, new VisitDelayed(end));
        }

        if (Math.Abs(made.End - expectedEnd) >= reportMinutes)
        {
            ReportLater(made.End, made, new VisitCompleted(end, dispatch.State.Agency.Calendar.Local(now)));
        }
    }

    private void ReportLater(Minute when, Stop stop, StopEventData data) =>
        _calls.Enqueue(() => Report(when, stop, data), (when, _made.Count));

    private void Report(Minute now, Stop stop, StopEventData data) =>
        dispatch.Decide(now, $"report-{dispatch.Events}", data with { Visit = stop.Visit, Slot = stop.Slot });

    private sealed record Errand(Route Route, Stop Stop)
    {
        public string Caregiver => Route.Caregiver;
    }

    private sealed record Trip(StopKey To, Minute Leaves, Minute Arrives);
}
