using HhcEvents.Optimizer.Scenarios;
using HhcEvents.Optimizer.Search.Model;

namespace HhcEvents.Optimizer.Districting;

/// <summary>
/// Deals caregivers out to areas in proportion to the work there that they can do, by skill, day and hour (after
/// Decerle et al., section 4.2). A stop gains most from the first caregiver who could make it, so every area gets
/// somebody for each kind of work before any gets a second.
/// </summary>
internal sealed class Rostering
{
    private const int Sweeps = 4;

    private readonly Scenario _scenario;
    private readonly ILookup<int, (int Stop, double Ease)> _reach;

    public Rostering(Scenario scenario)
    {
        _scenario = scenario;
        _reach = (
            from stop in Enumerable.Range(0, scenario.Problem.Stops)
            from route in scenario.Problem.Nodes[stop].Routes.Named
            where !scenario.IsCover(route) && scenario.Suits(route, stop)
            select (scenario.Rotas[route].Caregiver, Stop: stop, Ease: Ease(route, stop)))
            .ToLookup(each => each.Caregiver, each => (each.Stop, each.Ease));
    }

    /// <summary>Gives each hired caregiver an area, unless theirs is fixed.</summary>
    public Layout Staff(Layout layout)
    {
        var members = layout.Territory.Caregivers;
        int[] areas = [.. members.Select((member, who) => member.IsFree ? Limits.None : layout.Caregivers[who])];
        var supply = new double[_scenario.Problem.Stops];
        foreach (var who in layout.Staff)
        {
            Count(who, 1);
        }

        foreach (var who in Enumerable.Repeat(layout.Staff.Where(who => members[who].IsFree), Sweeps)
            .SelectMany(sweep => sweep))
        {
            Count(who, -1);
            var gains = _reach[who]
                .AggregateBy(reach => AreaOf(reach.Stop), 0.0, (sum, reach) => sum + Gain(reach.Stop, reach.Ease));
            areas[who] = gains.DefaultIfEmpty(new(layout.Units[0], 0)).MaxBy(gain => gain.Value).Key;
            Count(who, 1);
        }

        return layout with { Caregivers = areas };

        int AreaOf(int stop) => layout.AreaOfPatient(_scenario.Errands[stop].Patient);

        double Gain(int stop, double ease) =>
            _scenario.Chance(stop) * _scenario.Problem.Nodes[stop].Duration
            * Math.Log(1 + (ease / (0.05 + supply[stop])));

        void Count(int who, int sign)
        {
            foreach (var (stop, ease) in _reach[who].Where(reach => AreaOf(reach.Stop) == areas[who]))
            {
                supply[stop] += sign * ease;
            }
        }
    }

    // What is left of a route after the way there and back. One that may choose its base loses nothing.
    private double Ease(int route, int stop)
    {
        var problem = _scenario.Problem;
        var way = problem.Duties[route].Bases.Length > 0
            ? 0
            : problem.Travel(problem.Nodes[problem.Head(route)].Place, problem.Nodes[stop].Place);
        return Math.Max(0.1, 1 - (2.0 * way / Math.Max(1, _scenario.Rotas[route].Room)));
    }
}
