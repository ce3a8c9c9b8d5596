using HhcEvents.Optimizer.Scenarios;
using HhcEvents.Optimizer.Search;
using HhcEvents.Optimizer.Search.Model;
using HhcEvents.Optimizer.Staffing;

namespace HhcEvents.Optimizer.Districting;

internal enum DistrictMethod
{
    /// <summary>Enumeration where that is possible, and otherwise hedging.</summary>
    Best,
    Hedging,
    LocalSearch,
}

/// <summary>Chooses districts, their number and their staff, at any size.</summary>
/// <param name="maps">For each number of districts, the most compact ones.</param>
internal sealed class DistrictSearch(Router router, Territory territory, IEnumerable<Layout> maps)
{
    private const int Restarts = 40;

    private readonly Allowance _allowance = router.Allowance;

    /// <returns>Null if no districts were found that keep the incompatible units apart.</returns>
    public static DistrictSearch? For(Router router, Territory territory) =>
        ByDistance(territory, router.Allowance.NextSeed()) is var maps && maps.Any()
            ? new(router, territory, maps)
            : null;

    /// <param name="from">Routes to begin with.</param>
    /// <param name="until">The share of the effort by which to be done.</param>
    /// <returns>The best layout, and the one whose districts were drawn by distance alone and then staffed.</returns>
    public (Trial Best, Layout ByDistance) Run(Sample sample, Routing? from, DistrictMethod method, double until)
    {
        var share = until - _allowance.Done;
        var open = RouteWithoutBorders(sample.Few(), from, 0.16 * share);
        var start = BestNumber(open, 0.14 * share);
        var (staffed, routings) = new Hedging(router) { UnitsStay = true }.Run(start, open, 0.1 * share);
        var best = router.Route(sample, staffed, routings, 0.06 * share, Heat.Low);
        if (method != DistrictMethod.LocalSearch)
        {
            var (redrawn, redrawnRoutes) = new Hedging(router) { Redraws = true }.Run(start, open, 0.1 * share);
            var (adjusted, adjustedRoutes) = new Hedging(router).Run(staffed, open, 0.1 * share);
            Trial[] entrants =
            [
                best,
                router.Route(sample, redrawn, redrawnRoutes, 0.06 * share, Heat.Low),
                router.Route(sample, adjusted, adjustedRoutes, 0.06 * share, Heat.Low),
            ];
            best = entrants.MinBy(entrant => entrant.Cost)!;
        }

        return (new LocalSearch(router).Run(best, until), staffed);
    }

    private static IEnumerable<Layout> ByDistance(Territory territory, int seed)
    {
        var (dice, everybody) =
            (new Dice(seed), territory.Undivided(territory.Candidates) with { Territory = territory });
        for (var areas = territory.FewestAreas; areas <= territory.MostAreas; areas++)
        {
            var labelling = new Labelling(territory, areas).WithDistances();
            if (labelling.Search(labelling.Around(everybody, dice), Restarts, dice) is { IsAllowed: true } layout)
            {
                yield return layout;
            }
        }
    }

    // Caregivers who are tied to their units are all hired at first, as borders make more of them necessary.
    private Routing[] RouteWithoutBorders(Sample hedged, Routing? from, double share)
    {
        if (!territory.Candidates.Any() || territory.Caregivers.Any(member => member.HomeUnit != Limits.None))
        {
            return router.Route(
                hedged, territory.Undivided(territory.Candidates), [from], share / 2, Heat.High).Routings;
        }

        return new HiringSearch(router, territory).Run(hedged, from, _allowance.Done + share).Routings;
    }

    // Costs fall and then rise with the number of districts, so the sweep ends after two that are no better.
    private Layout BestNumber(Routing[] open, double share)
    {
        var (rostering, probes) = (new Rostering(open[0].Scenario), open.Take(2).ToArray());
        var probing = new Sample(probes.Select(routing => (routing.Scenario, 1.0)));
        var (best, worse) = (default(Trial), 0);
        foreach (var map in maps.TakeWhile(_ => best is null || (worse < 2 && _allowance.Done < 1)))
        {
            var hired = map with
            {
                Caregivers =
                    [.. map.Caregivers.Select((area, who) => open[0].Layout.IsHired(who) ? area : Limits.None)],
            };
            var trial = router.Route(probing, rostering.Staff(hired), probes, share / 5, Heat.High);
            (best, worse) = best is null || trial.Cost < best.Cost ? (trial, 0) : (best, worse + 1);
        }

        return best!.Layout;
    }
}
