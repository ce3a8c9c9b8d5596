using System.Runtime.CompilerServices;
using HhcEvents.Optimizer.Search.Model;

namespace HhcEvents.Optimizer.Search.State;

/// <summary>
/// Keeps every start as early as its floor, its route and its arcs allow. A method that returns false has met a broken
/// rule or the cutoff, and leaves the solution to be undone.
/// </summary>
internal sealed class Timetable(Solution solution)
{
    private readonly Problem _problem = solution.Problem;
    private readonly Node[] _nodes = solution.Problem.Nodes;
    private readonly Trail<Link> _links = solution.Links;
    private readonly IndexSet _unsettled = new(solution.Problem.Nodes.Length);
    private readonly Stack<int> _pushed = new(64);

    // A push that comes back to the new stop is a loop, unless a window, break or absence made it jump on the way.
    private readonly int _returnsAllowed =
        solution.Problem.Nodes.Any(node => node.Closures.Length > 0)
        || solution.Problem.Duties.Any(duty => duty.Break is not null || duty.Absences.Length > 0) ? 2 : 0;

    /// <summary>Puts a stop on a route and pushes later whatever it must.</summary>
    /// <param name="atLeast">A start that is known to be unavoidable. It only saves work.</param>
    public bool TryInsert(int stop, int after, bool breakFirst, int floor, int atLeast, long cutoff)
    {
        var start = Math.Max(floor, atLeast);
        solution.Insert(stop, after, start, floor, breakFirst);
        if (!solution.IsStop(after) && !solution.IsStop(_links[stop].Next))
        {
            // The way home from a begun stop can be longer than the way through a further one.
            solution.SetStart(_links[stop].Next, 0);
        }

        _pushed.Clear();
        if (!Move(stop, Fit(stop, Math.Max(start, Earliest(stop))), cutoff))
        {
            return false;
        }

        // A longer way to the next stop can reach back into an absence without delaying the arrival.
        var next = _links[stop].Next;
        var absences = _problem.Duties[_links[stop].Route].Absences;
        return (absences.Length == 0 || Raise(next, Fit(next, _links[next].Start), cutoff)) && Push(stop, cutoff);
    }

    /// <summary>Takes a stop off its route. <see cref="TrySettle"/> must follow before the next insertion.</summary>
    public void Remove(int stop)
    {
        Unsettle(_links[stop].Next);
        foreach (var arc in _nodes[stop].Later)
        {
            Unsettle(arc.Node);
        }

        solution.Remove(stop);
    }

    /// <summary>Notes that what comes before a node has changed.</summary>
    public void Unsettle(int node) => _unsettled.Add(node);

    /// <summary>Moves the break to the leg where, at the present times, it is least in the way.</summary>
    /// <param name="dice">Lets a leg that is nearly as good win now and then.</param>
    public void MoveBreak(int route, Dice? dice)
    {
        var length = _problem.Duties[route].Break!.Length;
        var (best, leastDelay) = (Limits.None, int.MaxValue);
        for (var node = _problem.Head(route); node != _problem.Tail(route); node = _links[node].Next)
        {
            var arrival = ArrivalAcrossBreak(node);
            var delay = solution.IsStop(_links[node].Next) || arrival >= Limits.Never
                ? Math.Max(0, arrival - _links[_links[node].Next].Start)
                : 0;
            delay += dice?.Below(2 * length) ?? 0;
            (best, leastDelay) = delay < leastDelay ? (node, delay) : (best, leastDelay);
        }

        MoveBreakAfter(best);
    }

    public void MoveBreakAfter(int node)
    {
        var current = _problem.Head(_links[node].Route);
        while (!_links[current].BreakFollows)
        {
            current = _links[current].Next;
        }

        if (node != current)
        {
            _links.Edit(current).BreakFollows = false;
            _links.Edit(node).BreakFollows = true;
            Unsettle(_links[current].Next);
            Unsettle(_links[node].Next);
        }
    }

    public bool TryRaiseFloor(int stop, int floor, long cutoff)
    {
        _pushed.Clear();
        _links.Edit(stop).Floor = floor;
        return Raise(stop, floor, cutoff) && Push(Limits.None, cutoff);
    }

    /// <summary>Lets the unsettled nodes, and all that they held back, fall to their floors and rise again.</summary>
    public bool TrySettle(long cutoff)
    {
        for (var index = 0; index < _unsettled.Count; index++)
        {
            var node = _unsettled[index];
            if (_links[node].IsPlaced)
            {
                UnsettleWhatItHoldsBack(node);
                solution.SetStart(node, _nodes[node].NextOpen(_links[node].Floor));
            }
        }

        var settled = true;
        foreach (var node in _unsettled.Items)
        {
            settled = settled && (!_links[node].IsPlaced || TryRise(node, cutoff));
        }

        _unsettled.Clear();
        return settled && solution.Totals.Cost < cutoff;
    }

    private bool TryRise(int node, long cutoff)
    {
        ref readonly var link = ref _links[node];
        if (link.Next == Limits.None && !solution.IsStop(link.Previous))
        {
            // With no stop left to give up, the caregiver goes home however late it is.
            solution.SetStart(node, solution.IdleReturn(link.Route));
            return true;
        }

        _pushed.Clear();
        return Raise(node, Fit(node, Math.Max(link.Start, Earliest(node))), cutoff) && Push(Limits.None, cutoff);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ArrivalFrom(int node)
    {
        ref readonly var link = ref _links[node];
        return link.BreakFollows ? ArrivalAcrossBreak(node) : link.Start + _nodes[node].Duration + link.Leg;
    }

    private int ArrivalAcrossBreak(int node)
    {
        ref readonly var link = ref _links[node];
        return _problem.Duties[link.Route].ArrivalAcrossBreak(
            link.Start + _nodes[node].Duration, link.Leg, !solution.IsStop(node), !solution.IsStop(link.Next));
    }

    private int Earliest(int node)
    {
        ref readonly var link = ref _links[node];
        var earliest = link.Previous == Limits.None ? 0 : ArrivalFrom(link.Previous);
        foreach (var arc in _nodes[node].Earlier)
        {
            ref readonly var other = ref _links[arc.Node];
            earliest = other.IsPlaced ? Math.Max(earliest, other.Start + arc.Lag) : earliest;
        }

        return earliest;
    }

    // The first start from this time on that lies in a window and clear of the caregiver's absences.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Fit(int node, int time) =>
        _returnsAllowed == 0 ? Math.Max(time, _nodes[node].Opens) : FitAroundClosures(node, time);

    private int FitAroundClosures(int node, int time)
    {
        var stop = _nodes[node];
        time = stop.NextOpen(time);
        foreach (var absence in _problem.Duties[_links[node].Route].Absences)
        {
            if (solution.IsStop(node) && time + stop.Duration > absence.Closes)
            {
                time = stop.NextOpen(Math.Max(time, absence.Reopens + _links[_links[node].Previous].Leg));
            }
        }

        return time;
    }

    private void UnsettleWhatItHoldsBack(int node)
    {
        ref readonly var link = ref _links[node];
        if (link.Next != Limits.None && IsHeldBack(link.Next, ArrivalFrom(node)))
        {
            Unsettle(link.Next);
        }

        foreach (var arc in _nodes[node].Later)
        {
            if (_links[arc.Node].IsPlaced && IsHeldBack(arc.Node, link.Start + arc.Lag))
            {
                Unsettle(arc.Node);
            }
        }
    }

    private bool IsHeldBack(int node, int time) =>
        time > Math.Max(_links[node].Floor, _nodes[node].Opens) && Fit(node, time) >= _links[node].Start;

    private bool Push(int newStop, long cutoff)
    {
        var returns = -1;
        while (_pushed.TryPop(out var node))
        {
            if (node == newStop && ++returns > _returnsAllowed)
            {
                return false;
            }

            var next = _links[node].Next;
            if (next != Limits.None && !Raise(next, ArrivalFrom(node), cutoff))
            {
                return false;
            }

            foreach (var arc in _nodes[node].Later)
            {
                if (_links[arc.Node].IsPlaced && !Raise(arc.Node, _links[node].Start + arc.Lag, cutoff))
                {
                    return false;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Raise(int node, int time, long cutoff) =>
        time <= _links[node].Start || Move(node, Fit(node, time), cutoff);

    private bool Move(int node, int start, long cutoff)
    {
        if (start > _nodes[node].Closes)
        {
            return false;
        }

        solution.SetStart(node, start);
        if (_problem.WorstLatenessRate != 0 && start - _nodes[node].Due > solution.Totals.WorstLateness)
        {
            solution.SetWorstLateness(start - _nodes[node].Due);
        }

        _pushed.Push(node);
        return solution.Totals.Cost < cutoff;
    }
}
