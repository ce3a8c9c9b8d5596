using HhcEvents.Optimizer.Search.Model;
using HhcEvents.Optimizer.Search.State;
using static HhcEvents.Optimizer.Timing.DifferenceProgram;

namespace HhcEvents.Optimizer.Timing;

/// <summary>
/// Sets the starts that cost least for the routes as they are ordered: preferred windows, overtime, waiting and
/// buffers together, across all routes that share a visit. Among equals, nobody leaves early only to wait.
/// </summary>
internal sealed class StartTimes(Solution solution, DifferenceProgram program, Func<int, bool> mayMove, Buffers buffers)
{
    // Both only break ties: real prices are thousandths, and seldom less than a hundred of them.
    private const double LengthRate = 5;
    private const double LatenessRate = 0.02;

    // The simplex method slows down faster than a program grows.
    private const int StopsPerProgram = 60;

    private readonly Problem _problem = solution.Problem;
    private readonly Trail<Link> _links = solution.Links;

    /// <summary>By stop.</summary>
    public static int[] Optimal(Solution solution, Func<int, bool> mayMove, Buffers buffers)
    {
        int[] starts = [.. Enumerable.Range(0, solution.Problem.Stops).Select(stop => solution.Links[stop].Start)];
        foreach (var routes in Batches(solution, mayMove))
        {
            using var program = new DifferenceProgram(starts);
            var timing = new StartTimes(solution, program, mayMove, buffers);
            routes.ForEach(timing.FreeStops);
            routes.ForEach(timing.StateRoute);
            program.Solve();
        }

        return starts;
    }

    /// <summary>The solution's objective once its starts are optimal, with the waiting that is really left.</summary>
    public static long Objective(Solution solution)
    {
        var problem = solution.Problem;
        var starts = Optimal(solution, stop => solution.Links[stop].IsPlaced, Buffers.None);
        var objective = solution.Totals.Objective;
        for (var route = 0; route < problem.Duties.Length; route++)
        {
            if (solution.StopsOn(route) is [var first, ..] stops)
            {
                var (tail, load) = (problem.Tail(route), solution.Loads[route]);
                var back = starts[stops[^1]] + problem.Nodes[stops[^1]].Duration + solution.Links[stops[^1]].Leg;
                var left = problem.Duties[route].BegunUntil ?? starts[first] - solution.Links[problem.Head(route)].Leg;
                objective += ((back - left - load.Work) * problem.WaitingRate) - load.WaitingPrice;
                objective += Change(tail, back) + stops.Sum(stop => Change(stop, starts[stop]));
            }
        }

        return objective;

        long Change(int node, int start) =>
            problem.Nodes[node].TimePrice(start) - problem.Nodes[node].TimePrice(solution.Links[node].Start);
    }

    // Routes that an arc ties together are always in one batch.
    private static IEnumerable<List<int>> Batches(Solution solution, Func<int, bool> mayMove)
    {
        var problem = solution.Problem;
        HashSet<int> waiting =
            [.. Enumerable.Range(0, problem.Stops).Where(mayMove).Select(stop => solution.Links[stop].Route)];
        List<int> batch = [];
        foreach (var first in waiting.Order().ToList().Where(waiting.Remove))
        {
            batch.Add(first);
            for (var index = batch.Count - 1; index < batch.Count; index++)
            {
                var arcs = solution.StopsOn(batch[index])
                    .SelectMany(stop => problem.Nodes[stop].Later.Concat(problem.Nodes[stop].Earlier));
                batch.AddRange(arcs.Select(arc => solution.Links[arc.Node].Route).Where(waiting.Remove));
            }

            if (waiting.Count == 0 || batch.Sum(route => solution.Loads[route].Stops) >= StopsPerProgram)
            {
                yield return batch;
                batch = [];
            }
        }
    }

    // A stop stays in the window that it is in, on its side of every absence, and in or out of a rush.
    private void FreeStops(int route)
    {
        foreach (var stop in solution.StopsOn(route).Where(mayMove))
        {
            var (node, start) = (_problem.Nodes[stop], _links[stop].Start);
            var (earliest, latest) = (node.Opens, node.Closes);
            var leg = LegTo(stop);
            var absences = _problem.Duties[route].Absences
                .Select(away => new Closure(away.Closes - node.Duration, away.Reopens + leg));
            var rushEdges = _problem.Duties[route].Rushes
                .SelectMany(rush => (Closure[])[new(rush.From - 1, rush.From), new(rush.Until - 1, rush.Until)]);
            foreach (var closure in node.Closures.Concat(absences).Concat(rushEdges))
            {
                earliest = start >= closure.Reopens ? Math.Max(earliest, closure.Reopens) : earliest;
                latest = start <= closure.Closes ? Math.Min(latest, closure.Closes) : latest;
            }

            program.Free(stop, earliest, latest);
        }
    }

    private void StateRoute(int route)
    {
        var stops = solution.StopsOn(route);
        var variance = 0.0;
        foreach (var stop in stops)
        {
            StateStop(stop);
            variance = buffers.Variance(stop, LegTo(stop), variance);
            if (stop != stops[^1])
            {
                StateLeg(stop, variance);
            }
        }

        StateDeparture(route, stops[0]);
        StateReturn(route, stops[0], stops[^1]);
    }

    private void StateStop(int stop)
    {
        var node = _problem.Nodes[stop];
        program.Price(stop, LatenessRate);
        program.Prefer(stop, Zero, node.Wanted, node.Wanted > node.Opens ? node.EarlyRate : 0);
        program.Prefer(Zero, stop, -node.Due, node.Due < node.Closes ? node.LateRate : 0);
        if (node.Promise is { } promise)
        {
            program.Prefer(stop, Zero, promise.Start, promise.ShiftRate);
            program.Prefer(Zero, stop, -promise.Start, promise.ShiftRate);
        }

        foreach (var arc in node.Later.Where(arc => _links[arc.Node].IsPlaced))
        {
            program.Require(arc.Node, stop, arc.Lag);
        }

        foreach (var arc in node.Earlier.Where(arc => _links[arc.Node].IsPlaced && !mayMove(arc.Node)))
        {
            program.Require(stop, arc.Node, arc.Lag);
        }
    }

    private void StateLeg(int stop, double variance)
    {
        ref readonly var link = ref _links[stop];
        var duration = _problem.Nodes[stop].Duration;
        var leg = LegTo(link.Next);
        var lag = duration + leg;
        if (link.BreakFollows)
        {
            var rule = _problem.Duties[link.Route].Break!;
            var restsFirst = rule.EndIfFrom(link.Start + duration) + leg <= _links[link.Next].Start;
            var drivenBefore = restsFirst ? 0 : leg;
            program.Require(Zero, stop, duration + drivenBefore - rule.Latest);
            program.Require(link.Next, Zero, rule.Earliest + rule.Length + leg - drivenBefore);
            lag += rule.Length;
        }

        program.Require(link.Next, stop, lag);

        // A patient who has been given a time is not kept waiting for the sake of a buffer.
        var wouldPostpone = _problem.Nodes[link.Next].Promise is not null && mayMove(link.Next);
        foreach (var (slack, rate) in wouldPostpone ? [] : buffers.After(stop, duration, variance))
        {
            program.Prefer(link.Next, stop, lag + slack, rate);
        }
    }

    private void StateDeparture(int route, int first)
    {
        var (duty, head) = (_problem.Duties[route], _links[_problem.Head(route)]);
        var ready = _problem.Nodes[_problem.Head(route)].Opens;
        var arrival = head.BreakFollows
            ? duty.ArrivalAcrossBreak(ready, LegTo(first), fromHead: true, toTail: false)
            : ready + LegTo(first);
        program.Require(first, Zero, arrival);
        program.Price(first, duty.HasBegun ? 0 : -(_problem.WaitingRate + LengthRate));
    }

    private void StateReturn(int route, int first, int last)
    {
        var (tail, duration) = (_problem.Nodes[_problem.Tail(route)], _problem.Nodes[last].Duration);
        var untilBack = duration + _links[last].Leg;
        program.Price(last, _problem.WaitingRate + LengthRate);
        program.Require(Zero, last, untilBack - tail.Closes);
        program.Prefer(Zero, last, untilBack - tail.Due, tail.Due < tail.Closes ? tail.LateRate : 0);
        if (_links[last].BreakFollows)
        {
            program.Require(Zero, last, duration - _problem.Duties[route].Break!.Latest);
        }

        // The way home through a rush is not linear, but it never ends later for beginning sooner.
        var isRushed = _problem.Duties[route].Rushes.Length > 0;
        if (isRushed)
        {
            program.Require(Zero, last, -_links[last].Start);
        }

        foreach (var longest in first == last && !isRushed ? [] : tail.Later)
        {
            var (back, lag) = isRushed ? (Zero, _links[_problem.Tail(route)].Start) : (last, untilBack);
            program.Require(first, back, longest.Lag + lag + LegTo(first));
        }
    }

    private int LegTo(int stop) =>
        _problem.Duties[_links[stop].Route].Slowed(_links[_links[stop].Previous].Leg, _links[stop].Start);
}
