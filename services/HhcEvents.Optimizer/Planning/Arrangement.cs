using System.Diagnostics;
using HhcEvents.Domain.Plans;
using HhcEvents.Optimizer.Search;
using HhcEvents.Optimizer.Search.Model;
using HhcEvents.Optimizer.Search.State;
using HhcEvents.Optimizer.Timing;

namespace HhcEvents.Optimizer.Planning;

/// <summary>A valid solution of a scope, from its construction until it is written out as routes.</summary>
internal sealed class Arrangement
{
    private Arrangement(Scope scope, Effort effort, Stopwatch clock)
    {
        Formulation = new Formulation(scope);
        Solver = new Solver(Formulation.Problem, effort, clock);
    }

    public Formulation Formulation { get; }

    public Solver Solver { get; }

    public IEnumerable<int> Stops => Enumerable.Range(0, Problem.Stops);

    private Problem Problem => Formulation.Problem;

    private Solution Solution => Solver.Solution;

    /// <summary>Keeps what it can of the plan so far, and inserts the rest.</summary>
    /// <param name="clock">Has run since the effort began, if that was before now.</param>
    public static Arrangement Of(Scope scope, Effort effort, Stopwatch? clock = null)
    {
        clock ??= Stopwatch.StartNew();
        while (true)
        {
            var arranged = new Arrangement(scope, effort, clock);
            if (arranged.Construct() is [_, ..] stranded)
            {
                scope = scope with { Uprooted = scope.Uprooted.Union(stranded) };
            }
            else if (arranged.HasRunOutOfSpares())
            {
                scope = scope with { Spares = 3 * scope.Spares };
            }
            else
            {
                return arranged;
            }
        }
    }

    /// <summary>Whether the stop is on a route, and not with the caregiver and at the time that were promised.</summary>
    public bool HasMoved(int stop) => Solution.Links[stop].IsPlaced && !IsAsPromised(stop);

    public bool IsAsPromised(int stop, int withinMinutes = 0) =>
        Solution.Links[stop].IsPlaced
        && Problem.Nodes[stop].Promise is { } promise
        && promise.Person == Solution.PersonAt(stop)
        && Math.Abs(promise.Start - Solution.Links[stop].Start) <= withinMinutes;

    /// <summary>Whether the stop belongs to a visit that lacks a place, and was not known to.</summary>
    public bool IsNewlyUnserved(int stop)
    {
        var (pool, unserved) = (Formulation.Origins[stop].Pool, Formulation.Scope.Situation.Plan.Unserved);
        return Solution.Days.Missing(Problem.Options[Problem.Nodes[stop].Option].Series) is > 0 and var missing
            && missing > pool.Visits.Count(open => unserved.Any(known => known.Visit == open.Visit.Id));
    }

    public bool IsOnNewCover(int stop) =>
        IsOnCover(stop) && Formulation.Postings[Solution.Links[stop].Route].Published is null;

    /// <summary>Whether the stop is on an extra shift or external route that could still be stood down.</summary>
    public bool IsOnCover(int stop) =>
        Solution.Links[stop] is { IsPlaced: true, Route: var route }
        && Formulation.Postings[route] is { Kind: not Contracts.Plans.RouteKind.Regular, SetOff: null };

    /// <summary>The routes with their final times. Stops that are as promised stay so.</summary>
    public List<Route> Routes()
    {
        var policy = Formulation.Scope.Situation.Agency.Policy;
        var buffers = new Buffers(
            Formulation.EstimateOf, policy.Uncertainty.TravelSpread, Tariff.Of(policy.Costs.ExpectedDelayPerMinute));
        new Departures(Solver.Bench).Postpone(Enumerable.Range(0, Problem.Duties.Length).Where(IsNewRoute));
        return new RouteWriter(Formulation, Solution, StartTimes.Optimal(Solution, HasMoved, buffers)).Write();

        bool IsNewRoute(int route) => Solution.Loads[route].Stops > 1 && !Problem.Duties[route].HasBegun
            && Array.TrueForAll(Solution.StopsOn(route), stop => Problem.Nodes[stop].Promise is null);
    }

    /// <returns>Visits that must be given up where they are before there can be a valid solution.</returns>
    private List<string> Construct()
    {
        var construction = new Construction(Solver.Bench);
        construction.Lay(Formulation.GivenRoutes());

        // A route was given the head start of a drive under way, which only the stop it was driving to may use.
        var arrived = Stops.Where(stop => Problem.Nodes[stop].Anchored && Solution.Links[stop].IsPlaced)
            .Select(stop => Formulation.Origins[stop].Held!.Stop)
            .ToHashSet();
        List<string> stranded =
        [
            .. Formulation.Scope.Situation.Plan.Routes.SelectMany(route => Formulation.Commitments.On(route.Key()))
                .Where(held => held.Grip == Grip.UnderWay && !arrived.Contains(held.Stop))
                .Select(held => held.Stop.Visit),
        ];
        if (stranded.Count == 0)
        {
            stranded.AddRange(construction.CompleteTeams()
                .Select(option => Formulation.Origins[Problem.Options[option].Nodes[0]])
                .Select(origin => origin.Pool.PlannedOn(origin.Day)!.Visit.Id));
        }

        if (stranded.Count == 0)
        {
            construction.ServeTheRest();
        }

        return stranded;
    }

    private bool HasRunOutOfSpares() =>
        Formulation.Postings.Index()
            .Where(posting => posting.Item.IsSpare)
            .GroupBy(posting => posting.Item.Date)
            .Any(spares => spares.Count(spare => Solution.Loads[spare.Index].Stops == 0) < 2);
}
