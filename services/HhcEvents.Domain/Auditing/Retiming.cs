using System.Collections.Immutable;
using HhcEvents.Domain.Plans;
using NodaTime;

namespace HhcEvents.Domain.Auditing;

/// <summary>
/// Routes that differ from the published ones in nothing but their times, as after most reports. The published plan has
/// passed the audit, so only the days and the caregivers of the stops that moved need another look.
/// </summary>
internal sealed class Retiming
{
    private readonly Situation _situation;
    private readonly ImmutableArray<Route> _routes;
    private readonly HashSet<string> _caregivers;
    private readonly LocalDate[] _days;

    private Retiming(Situation situation, ImmutableArray<Route> routes, List<Route> changed)
    {
        (_situation, _routes) = (situation, routes);
        _caregivers = [.. changed.Select(route => route.Caregiver)];
        _days = [.. changed.SelectMany(route => route.Stops).Select(stop => stop.Day).Distinct()];
    }

    public Plan Published => _situation.Published!.Plan;

    /// <summary>Null when anything else differs: who makes which stops, or what the plan must answer to.</summary>
    public static Retiming? Of(Situation situation, ImmutableArray<Route> routes)
    {
        if (situation.Published is not { Plan.Routes: var before } published
            || !HaveSameTerms(published, situation)
            || (routes.Length, situation.Plan.Routes.Length) != (before.Length, before.Length))
        {
            return null;
        }

        List<Route> changed = [];
        for (var index = 0; index < before.Length; index++)
        {
            var (was, written, next) = (before[index], situation.Plan.Routes[index], routes[index]);
            if (was.Equals(written) && was.Equals(next))
            {
                continue;
            }

            if (!IsRetimed(was, written, situation) || !IsRetimed(was, next, situation)
                || written.Stops.Where(stop => stop.HasBegun(situation.Now)).Except(next.Stops).Any())
            {
                return null;
            }

            changed.Add(next);
        }

        return new(situation, routes, changed);
    }

    /// <summary>Null also when the plan lists other visits as unserved.</summary>
    public static Retiming? Of(Situation situation, Plan next) =>
        Of(situation, next.Routes) is { } retiming && retiming.Published.Unserved.SequenceEqual(next.Unserved)
            ? retiming
            : null;

    /// <summary>Every route that a rule about times ties to one that has changed.</summary>
    public PlanView View()
    {
        var near = Enumerable.Range(0, _routes.Length).Where(index => IsTied(_routes[index])).ToList();
        var written = new Plan([.. near.Select(index => _situation.Plan.Routes[index])], []);
        return PlanView.OfSome(_situation with { Plan = written }, near.Select(index => _routes[index]));
    }

    /// <summary>Whether the <see cref="View"/> holds all that it takes to judge this.</summary>
    public bool Covers(Violation violation) => violation switch
    {
        { Rule: Rule.Spacing or Rule.Continuity } => false,
        { Visit: null, Caregiver: { } caregiver } => _caregivers.Contains(caregiver),
        _ => violation.Date is { } day && _days.Contains(day),
    };

    /// <summary>Every price that depends on times is that of one caregiver's routes.</summary>
    public double CostChange() => Cost(_routes) - Cost(Published.Routes);

    private static bool HaveSameTerms(Situation published, Situation situation) =>
        ReferenceEquals(published.Agency, situation.Agency)
        && ReferenceEquals(published.Visits, situation.Visits)
        && ReferenceEquals(published.History, situation.History)
        && published.Days == situation.Days
        && published.Absences.SequenceEqual(situation.Absences)
        && published.Declined.SetEquals(situation.Declined);

    // The past excuses broken rules of every kind, so a stop that is no longer part of it is more than retimed.
    private static bool IsRetimed(Route was, Route route, Situation situation) =>
        (was with { Stops = route.Stops, Break = route.Break }).Equals(route)
        && was.Stops.Length == route.Stops.Length
        && was.Stops.Zip(route.Stops).All(stops =>
            Untimed(stops.First) == Untimed(stops.Second)
            && (stops.Second.HasBegun(situation.Now) || !stops.First.HasBegun(situation.Published!.Now)));

    private static Stop Untimed(Stop stop) =>
        stop with { Leaves = default, Start = default, End = default, Status = default, Reopened = false };

    private bool IsTied(Route route) =>
        _caregivers.Contains(route.Caregiver)
        || Array.Exists(_days, day =>
            Math.Abs(Period.DaysBetween(route.Date, day)) <= 1 && route.Stops.Any(stop => stop.Day == day));

    private double Cost(ImmutableArray<Route> routes) =>
        new Pricing(PlanView.OfSome(_situation, routes.Where(route => _caregivers.Contains(route.Caregiver))))
            .Paid(unserved: []).Total;
}
