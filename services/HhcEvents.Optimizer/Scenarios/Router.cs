using System.Diagnostics;
using HhcEvents.Optimizer.Search;
using HhcEvents.Optimizer.Search.Model;

namespace HhcEvents.Optimizer.Scenarios;

/// <summary>How far a routing may stray from the routes that it begins with.</summary>
internal enum Heat
{
    /// <summary>It mends them, mostly where the layout has changed.</summary>
    Low,
    High,

    /// <summary>At first, little counts but to serve every visit.</summary>
    Melting,
}

/// <summary>Routes a scenario under a layout. This is where every study calls on the search.</summary>
internal sealed class Router(Allowance allowance)
{
    private const int MostRepeats = 40;

    // Where everything must be served, so few missing visits are more often bad luck than too little staff.
    private const int NearlyServed = 6;
    private const int MostFailures = 2;

    public Allowance Allowance => allowance;

    /// <param name="from">Routes to begin with, of any scenario and layout.</param>
    public Routing Route(Scenario scenario, Layout layout, Routing? from, long steps, Heat heat, int seed)
    {
        var routing = Search(scenario, layout, from, steps, heat, seed);
        for (var failures = 0; failures < MostFailures && IsNearlyServed(routing) && allowance.Done < 1;)
        {
            var before = routing.Penalty;
            routing = Search(scenario, layout, routing, steps << failures, Heat.Melting, ++seed ^ (1 << 30));
            failures += routing.Penalty < before ? 0 : 1;
        }

        return routing;
    }

    /// <summary>Routes every scenario of the sample, in this share of the effort.</summary>
    public Trial Route(Sample sample, Layout layout, IReadOnlyList<Routing?>? from, double share, Heat heat)
    {
        var steps = allowance.Steps(share, sample.Count);
        return new Trial(sample, layout, allowance.Each(sample.Count, (index, seed) =>
            Route(sample.Scenarios[index], layout, from?[index % from.Count], steps, heat, seed)));
    }

    public static bool IsNearlyServed(Routing routing) =>
        routing.Scenario.MustServeAll && routing.Unserved.Length > 0 && routing.Unserved.Length <= NearlyServed;

    private Routing Search(Scenario scenario, Layout layout, Routing? from, long steps, Heat heat, int seed)
    {
        var began = Stopwatch.GetTimestamp();
        var effort = allowance.Effort with
        {
            Seed = seed,
            Lanes = 1,
            Recombine = false,
            OnProgress = allowance.Effort.OnProgress is null ? null : _ => allowance.Report(),
        };
        var problem = new Confinement(scenario, layout).Problem();
        var solver = Construct(problem, effort, from?.RoutesIn(scenario) ?? []) ?? Construct(problem, effort, [])!;
        var seeds = Seeds(scenario, layout, heat == Heat.Low ? from : null);
        var scale = solver.TravelPerStop();
        var cooling = heat switch
        {
            Heat.Low => new Cooling(0.4 * scale, 0.05 * scale, Steering: 0.3),
            Heat.High => new Cooling(2 * scale, 0.05 * scale, Steering: 0.5),
            _ => new Cooling(20 * scale, 0.3 * scale),
        };
        var prepared = Stopwatch.GetElapsedTime(began);
        solver.Anneal(seeds, cooling, steps);
        allowance.Spend(steps, prepared, Stopwatch.GetElapsedTime(began) - prepared);
        return Routing.Of(scenario, layout, solver.Solution) with
        {
            TravelPerStop = solver.TravelPerStop() * scenario.PriceUnit,
        };
    }

    /// <returns>Null if the given routes leave a visit half served, with no way out.</returns>
    private Solver? Construct(Problem problem, Effort effort, IEnumerable<GivenRoute> routes)
    {
        var solver = new Solver(problem, effort, allowance.Clock);
        var construction = new Construction(solver.Bench);
        construction.Lay(routes);
        if (construction.CompleteTeams().Count > 0)
        {
            return null;
        }

        construction.ServeTheRest();
        return solver;
    }

    // Stops that the change of layout concerns are repeated, until they are drawn half as often as all stops are.
    private static int[] Seeds(Scenario scenario, Layout layout, Routing? from)
    {
        int[] all = [.. Enumerable.Range(0, scenario.Problem.Stops).Where(IsIncluded)];
        int[] concerned = from is null ? [] :
        [
            .. Concerned(from, layout)
                .Select(stop => from.Scenario == scenario ? stop : scenario.StopOf(from.Scenario.Errands[stop]))
                .Where(stop => stop != Limits.None && IsIncluded(stop)),
        ];
        var repeats = Math.Min(MostRepeats, all.Length / (2 * Math.Max(1, concerned.Length)));
        return [.. all, .. Enumerable.Repeat(concerned, repeats).SelectMany(stops => stops)];

        bool IsIncluded(int stop) => layout.AreaOfPatient(scenario.Errands[stop].Patient) != Limits.None;
    }

    private static IEnumerable<int> Concerned(Routing before, Layout layout) => before.Strained().Concat(
        from route in before.Routes
        let who = before.Scenario.Rotas[route.Route].Caregiver
        where who != Limits.None
        from stop in route.Stops
        where layout.Caregivers[who] != layout.AreaOfPatient(before.Scenario.Errands[stop.Stop].Patient)
        select stop.Stop);
}

/// <summary>A layout, with its routing in each scenario of a sample.</summary>
internal sealed record Trial(Sample Sample, Layout Layout, Routing[] Routings)
{
    /// <summary>The layout's price and the expected cost of its routes.</summary>
    public double Cost => CostOver(Sample.Count);

    public double CostOver(int scenarios) => Layout.Price + Sample.Mean(index => Routings[index].Cost, scenarios);
}
