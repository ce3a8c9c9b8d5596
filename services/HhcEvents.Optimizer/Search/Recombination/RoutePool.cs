using HhcEvents.Optimizer.Search.Model;
using HhcEvents.Optimizer.Search.State;

namespace HhcEvents.Optimizer.Search.Recombination;

/// <summary>A route with its times, and the part of the cost that depends on nothing else.</summary>
internal sealed record Column(GivenRoute Route, long Price);

/// <summary>The distinct routes that a search has met.</summary>
internal sealed class RoutePool(Problem problem)
{
    private readonly OrderedDictionary<string, Column> _columns = [];

    public IReadOnlyList<Column> Columns => _columns.Values;

    /// <returns>The columns that make up this solution.</returns>
    public List<Column> Add(Solution solution)
    {
        List<Column> own = [];
        foreach (var route in Enumerable.Range(0, problem.Duties.Length).Where(route => solution.Loads[route].Stops > 0))
        {
            var column = ColumnOf(solution, route);
            var key = KeyOf(column);
            own.Add(_columns.TryAdd(key, column) ? column : _columns[key]);
        }

        return own;
    }

    // The times of stops that are tied to other routes decide what a route can be combined with.
    private string KeyOf(Column column) => string.Join(
        ' ',
        column.Route.Stops
            .Select(stop =>
                problem.Nodes[stop.Stop] is { Later: [], Earlier: [] } ? $"{stop.Stop}" : $"{stop.Stop}@{stop.Start}")
            .Prepend($"{column.Route.Route} {column.Price}"));

    private Column ColumnOf(Solution solution, int route)
    {
        var (given, duty, load) = (GivenRoute.Of(solution, route), problem.Duties[route], solution.Loads[route]);
        var nodes = Array.ConvertAll(given.Stops, stop => (Node: problem.Nodes[stop.Stop], stop.Start));
        var price = ((load.Work - nodes.Sum(stop => stop.Node.Duration)) * problem.TravelRate)
            + nodes.Sum(stop => stop.Node.TimePrice(stop.Start) + stop.Node.PersonPrice(duty.Person))
            + problem.Nodes[problem.Tail(route)].TimePrice(solution.Links[problem.Tail(route)].Start)
            + load.WaitingPrice
            + duty.Prices.Take(Math.Max(1, (int)UInt128.PopCount(load.Skills))).LastOrDefault();
        return new Column(given, price);
    }
}
