using System.Numerics;
using HhcEvents.Optimizer.Search.Model;

namespace HhcEvents.Optimizer.Search.Moves;

/// <summary>Each stop's nearest stops of the same day, by travel and time. They are sorted on first use.</summary>
internal sealed class Neighbours
{
    private const int Kept = 96;

    private readonly Problem _problem;
    private readonly int[][] _stopsByDay;
    private readonly int[] _nearest;
    private readonly bool[] _sorted;
    private readonly ulong[] _staff;
    private readonly double _scale;
    private static readonly double Estrangement = Knob.Of("SKILL", 4);
    private static readonly double TimeWeight = Knob.Of("TW", 1);
    private readonly PriorityQueue<int, long> _farthestFirst = new(Kept + 1);

    public Neighbours(Problem problem)
    {
        _problem = problem;
        var byDay = Enumerable.Range(0, problem.Stops).ToLookup(problem.DayOf);
        _stopsByDay = [.. Enumerable.Range(0, 64).Select(day => byDay[day].ToArray())];
        _nearest = GC.AllocateUninitializedArray<int>(problem.Stops * Kept);
        _sorted = new bool[problem.Stops];
        Dictionary<RouteSet, ulong> known = [];
        _staff = [.. problem.Nodes.Take(problem.Stops).Select(node => known.TryGetValue(node.Routes, out var bits) ? bits : known[node.Routes] = Sketch(node.Routes))];
        _scale = problem.Nodes.Take(problem.Stops).Select(node => (double)node.Duration).DefaultIfEmpty().Average();
    }

    /// <summary>The stop itself comes first.</summary>
    public ReadOnlySpan<int> Of(int stop)
    {
        var sameDay = _stopsByDay[_problem.DayOf(stop)];
        var nearest = _nearest.AsSpan(stop * Kept, Math.Min(Kept, sameDay.Length));
        if (!_sorted[stop])
        {
            Sort(stop, sameDay, nearest);
            _sorted[stop] = true;
        }

        return nearest;
    }

    private ulong Sketch(RouteSet routes) =>
        routes.Named.Where(route => _problem.Duties[route].Prices.Length == 0).Aggregate(0UL, (bits, route) => bits | (1UL << route));

    private static long Middle(Node node) => ((long)node.Opens + Math.Min(node.Closes, node.Due)) / 2;

    private void Sort(int stop, int[] sameDay, Span<int> nearest)
    {
        var node = _problem.Nodes[stop];
        var able = Math.Max(1, BitOperations.PopCount(_staff[stop]));
        var scale = Math.Min(_problem.Travel(node.Place, _problem.Nodes[^1].Place), Limits.Unreachable / 100) * 0 + _scale;
        foreach (var other in sameDay)
        {
            var neighbour = _problem.Nodes[other];
            var apart = (2L * _problem.Travel(node.Place, neighbour.Place)) + (long)(TimeWeight * Math.Abs(Middle(node) - Middle(neighbour)));
            apart += (long)(Estrangement * scale * (1 - ((double)BitOperations.PopCount(_staff[stop] & _staff[other]) / able)));
            var closeness = other == stop ? 1 : -apart;
            if (_farthestFirst.Count < nearest.Length)
            {
                _farthestFirst.Enqueue(other, closeness);
            }
            else
            {
                _farthestFirst.EnqueueDequeue(other, closeness);
            }
        }

        for (var rank = nearest.Length - 1; rank >= 0; rank--)
        {
            nearest[rank] = _farthestFirst.Dequeue();
        }
    }
}
