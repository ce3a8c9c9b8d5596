using System.Collections.Immutable;
using HhcEvents.Contracts.Plans;
using HhcEvents.Domain.Agencies;
using HhcEvents.Domain.Plans;
using HhcEvents.Domain.Time;
using HhcEvents.Domain.Visits;
using HhcEvents.Optimizer.Search.State;

namespace HhcEvents.Optimizer.Planning;

/// <summary>Reads a solution back as routes, around the stops that were fixed.</summary>
/// <param name="starts">By stop.</param>
internal sealed class RouteWriter(Formulation formulation, Solution solution, int[] starts)
{
    private readonly Situation _situation = formulation.Scope.Situation;
    private readonly Agency _agency = formulation.Scope.Situation.Agency;
    private readonly Visit?[] _visitOf = new Visit?[formulation.Problem.Options.Length];
    private int _externalsCalled = formulation.Scope.Situation.ExternalsCalled;

    public List<Route> Write()
    {
        NameVisits();
        var written = formulation.Postings.Select(RouteOf).OfType<Route>();
        var posted = formulation.Postings.Select(posting => posting.Published?.Key()).ToHashSet();
        var others = _situation.Plan.Routes.Where(route => !posted.Contains(route.Key())).Select(WhatIsFixed);
        return [.. written, .. others.Where(route => route.Stops.Length > 0)];
    }

    // A visit keeps its id where it stays on its day. The ids that are left go to the new days, served ones first.
    private void NameVisits()
    {
        foreach (var series in formulation.Problem.Series)
        {
            var pool = OriginOf(series.Options[0]).Pool;
            var chosen = Array.FindAll(series.Options, solution.Days.IsChosen);
            var moving = new Queue<OpenVisit>(pool.Visits
                .Where(visit => !Array.Exists(chosen, option => pool.PlannedOn(OriginOf(option).Day) == visit))
                .OrderBy(visit => visit.Day is null));
            foreach (var option in pool.IsHold ? [] : chosen)
            {
                _visitOf[option] = (pool.PlannedOn(OriginOf(option).Day) ?? moving.Dequeue()).Visit;
            }
        }
    }

    private Origin OriginOf(int option) => formulation.Origins[formulation.Problem.Options[option].Nodes[0]];

    private Route WhatIsFixed(Route route)
    {
        var stops = formulation.Commitments.FixedOn(route.Key());
        return stops.Length == route.Stops.Length ? route : WithBreak(route, stops, stops.Length);
    }

    private Route? RouteOf(Posting posting, int route)
    {
        var home = _agency.Document.Locations[solution.Links[formulation.Problem.Tail(route)].Place].Id;
        List<Stop> stops = [.. posting.Begun];
        foreach (var node in solution.StopsOn(route))
        {
            if (_visitOf[formulation.Problem.Nodes[node].Option] is { } visit)
            {
                stops.Add(StopOf(node, visit, stops.LastOrDefault()?.Location ?? home, _agency.PaceOf(posting.Who)));
            }
        }

        if (stops.Count == 0)
        {
            return null;
        }

        var who = posting.Who ?? _situation.ExternalId(++_externalsCalled);
        var blank = posting.Published ?? new Route(
            who, posting.IsSpare ? stops[0].Day : posting.Date, posting.Shift?.Id, posting.Kind, home, []);
        var calledAt = posting.Kind == RouteKind.Regular ? (Minute?)null : blank.CalledAt ?? _situation.Now;
        var written = WithBreak(
            blank with { Kind = posting.Kind, Base = home, CalledAt = calledAt }, [.. stops], posting.Begun.Length);
        return written.Equals(posting.Published) ? posting.Published : written;
    }

    private Stop StopOf(int node, Visit visit, string from, Pace pace)
    {
        var (origin, start) = (formulation.Origins[node], new Minute(starts[node]));
        var leaves = origin.Held is { Grip: Grip.UnderWay } held
            ? held.Stop.Leaves
            : start - pace.Way(from, visit.Location, start);
        var end = start + visit.Care.Staff[origin.Slot].Minutes;
        return new Stop(
            visit.Id, origin.Slot, visit.Patient, visit.Care.Id, visit.Location, origin.Day, leaves, start, end);
    }

    private Route WithBreak(Route route, Stop[] stops, int begun)
    {
        var shift = route.Shift is null ? null : _agency.Shifts.GetValueOrDefault(route.Shift);
        if (shift?.Break is not { } rule || stops.Length == 0)
        {
            return route with { Stops = [.. stops], Break = null };
        }

        var pace = _agency.PaceOf(route.Caregiver);
        var hours = _agency.Calendar.BreakStarts(route.Date, shift, rule);
        var isDue = stops[0].Start < hours.From && stops[^1].End > hours.Until;
        var found = isDue ? Breaks.Find(stops, hours, rule.Minutes, pace) : null;
        if (found is ({ From: var rests }, { } index) && index >= begun)
        {
            var leaves = rests - pace.Way(stops[index - 1].Location, stops[index].Location, stops[index].Start);
            var isAway =
                formulation.Commitments.Absences[route.Caregiver].Any(new TimeRange(leaves, stops[index].End).Overlaps);
            stops[index] = leaves >= _situation.Now && !isAway ? stops[index] with { Leaves = leaves } : stops[index];
        }

        return route with { Stops = ImmutableArray.Create(stops), Break = found?.When };
    }
}
