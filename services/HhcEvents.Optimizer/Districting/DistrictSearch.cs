using HhcEvents.Optimizer.Scenarios;
using HhcEvents.Optimizer.Search;
using HhcEvents.Optimizer.Search.Model;
using HhcEvents.Optimizer.Staffing;

namespace HhcEvents.Optimizer.Districting;

internal enum DistrictMethod
{
    /// <summary>Hedging for an agency. For a benchmark file, enumeration where that is possible.</summary>
    Best,
    Hedging,
    LocalSearch,
}

/// <summary>Chooses districts, their number and their staff, at any size.</summary>
/// <param name="maps">For each number of districts, the most compact ones.</param>
internal sealed class DistrictSearch(Router router, Territory territory, IEnumerable<Layout> maps)
{
    private const int Restarts = 40;
    private const int Deals = 4;
    private const int UsualNumbersTried = 3;
    private const double FarWorse = 1.1;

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
        var (few, share) = (sample.Few(), until - _allowance.Done);
        var open = RouteWithoutBorders(few, from, 0.12 * share);
        var compact = BestNumber(open[^1], 0.24 * share);
        var byDistance = router.Route(few, compact.Layout, [compact], 0.04 * share, Heat.Low);
        Hedging[] hedgings = method == DistrictMethod.LocalSearch ? [] : [new(router) { Redraws = true }, new(router)];
        var hedged = Array.ConvertAll(hedgings, hedging =>
        {
            var (agreed, routings) = hedging.Run(byDistance.Layout, open, 0.08 * share);
            return router.Route(few, agreed, routings, 0.04 * share, Heat.Low);
        });
        var improved = new LocalSearch(router)
            .Run(hedged.Prepend(byDistance).MinBy(trial => trial.Cost)!, until - (0.12 * share));

        // The search could afford only a few scenarios. All of them have the last word.
        Trial[] finalists = improved.Layout.IsSameAs(byDistance.Layout) ? [improved] : [improved, byDistance];
        var last = Math.Max(0, until - _allowance.Done) / finalists.Length;
        var best = finalists
            .Select(trial => router.Route(sample, trial.Layout, trial.Routings, last, Heat.Low))
            .MinBy(trial => trial.Cost)!;
        return (best, byDistance.Layout);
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

    // Costs fall and then rise with the number of districts, so the sweep ends after two that are no better, or one that
    // is far worse. Each gets several deals of staff, as one misplaced skill can outweigh what its borders cost.
    private Routing BestNumber(Routing open, double share)
    {
        var (rostering, dice) = (new Rostering(open.Scenario), new Dice(_allowance.NextSeed()));
        var steps = _allowance.Steps(share, UsualNumbersTried * Deals);
        var (best, worse) = (default(Routing), 0);
        foreach (var map in maps.TakeWhile(_ => best is null || (worse < 2 && _allowance.Done < 1)))
        {
            var hired = map with
            {
                Caregivers = [.. map.Caregivers.Select((area, who) => open.Layout.IsHired(who) ? area : Limits.None)],
            };
            List<Layout> deals = [];
            deals.AddRange(Enumerable.Range(0, Deals).Select(_ => rostering.Staff(hired, dice))
                .Where(deal => !deals.Exists(deal.IsSameAs)));
            var routed = _allowance
                .Each(deals.Count, (deal, seed) => router.Route(open.Scenario, deals[deal], open, steps, Heat.High, seed))
                .MinBy(Cost)!;
            (best, worse) = best is null || Cost(routed) < Cost(best)
                ? (routed, 0)
                : (best, worse + (Cost(routed) > FarWorse * Cost(best) ? 2 : 1));
        }

        return best!;

        static double Cost(Routing routing) => routing.Layout.Price + routing.Cost;
    }
}
