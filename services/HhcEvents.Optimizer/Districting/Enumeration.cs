using HhcEvents.Optimizer.Scenarios;
using HhcEvents.Optimizer.Search.Model;

namespace HhcEvents.Optimizer.Districting;

/// <summary>
/// Considers every partition of a few units, best first. Where caregivers serve the district that they live in, a
/// district's cost does not depend on the others. So each is valued hopefully at first, and is routed, ever more
/// thoroughly, only while it is part of the partition that looks best.
/// </summary>
internal sealed class Enumeration(Router router, Territory territory, Sample sample)
{
    private const int MostUnits = 10;
    private const int MostCaregivers = 10;
    private const int DeepestLook = 6;

    private readonly Dictionary<int, Crew[]> _crews = [];

    public static bool Suits(Territory territory) =>
        territory is { Units: <= MostUnits, Caregivers.Length: <= MostCaregivers }
        && Array.TrueForAll(territory.Caregivers, member => member is { IsCandidate: true, HomeUnit: not Limits.None });

    /// <returns>Null if no partition keeps the incompatible units apart and staffs each district.</returns>
    public Trial? Run(double until)
    {
        List<int[]> partitions = [];
        Partition((1 << territory.Units) - 1, [], partitions);
        PriorityQueue<int[], double> hopes = new(partitions.Select(districts => (districts, Hope(districts))));
        while (router.Allowance.Done < until && hopes.TryDequeue(out var districts, out var hoped))
        {
            if (Hope(districts) <= hoped)
            {
                var crews = districts.Select(district => _crews[district].MinBy(crew => crew.Hope)!);
                Deepen(crews.MinBy(crew => crew.Depth)!);
            }

            hopes.Enqueue(districts, Hope(districts));
        }

        var best = partitions.MinBy(districts => districts.Sum(district => _crews[district].Min(crew => crew.Cost)));
        return best is null
            ? null
            : Join([.. best.Select(district => _crews[district].MinBy(crew => (crew.Cost, crew.Hope))!)]);
    }

    private double Hope(int[] districts)
    {
        var hope = 0.0;
        foreach (var district in districts)
        {
            hope += _crews[district].Min(crew => crew.Hope);
        }

        return hope;
    }

    // Districts are sets of units, as bit masks. The next one always holds the first unit that is left.
    private void Partition(int left, int[] districts, List<int[]> found)
    {
        if (left == 0)
        {
            found.Add(districts);
            return;
        }

        var (first, isRoom) = (left & -left, districts.Length < territory.MostAreas);
        for (var district = left; district > 0 && isRoom; district = (district - 1) & left)
        {
            if ((district & first) != 0 && CrewsOf(district).Length > 0)
            {
                Partition(left & ~district, [.. districts, district], found);
            }
        }
    }

    private Crew[] CrewsOf(int district)
    {
        if (_crews.TryGetValue(district, out var crews))
        {
            return crews;
        }

        var isAllowed = !Array.Exists(territory.Incompatible, pair =>
            Has(district, pair.One) && Has(district, pair.Other));
        var residents = territory.Caregivers.Select((member, who) => Has(district, member.HomeUnit) ? 1 << who : 0)
            .Sum();
        var staffs = Enumerable.Range(0, isAllowed ? residents + 1 : 0).Where(staff => (staff & ~residents) == 0);
        return _crews[district] =
        [
            .. staffs.Select(staff =>
                new Layout(territory, Areas(district, territory.Units), Areas(staff, territory.Caregivers.Length)))
                .Where(layout => layout.Staff.Any() || !territory.UnitOf.Any(unit => Has(district, unit)))
                .Select(layout => new Crew(layout)),
        ];
    }

    private static bool Has(int set, int member) => (set & (1 << member)) != 0;

    private static int[] Areas(int set, int count) =>
        [.. Enumerable.Range(0, count).Select(member => Has(set, member) ? 0 : Limits.None)];

    private void Deepen(Crew crew)
    {
        if (crew.Depth++ == 0)
        {
            crew.Hope = crew.Layout.Price + sample.Mean(index => TravelBound.Of(sample.Scenarios[index], crew.Layout));
            return;
        }

        // The first look is at one scenario. Each further one takes longer, and leaves less to hope for: a smaller
        // share of the travel, and less that the visits which found no place still will.
        var look = Math.Min(crew.Depth - 2, DeepestLook);
        var scenarios = look == 0 ? 1 : sample.Count;
        var steps = (long)(40 * Math.Pow(3, look));
        var routings = router.Allowance.Each(scenarios, (index, seed) =>
            router.Route(
                sample.Scenarios[index], crew.Layout, crew.Routings.ElementAtOrDefault(index), steps, Heat.High, seed));
        var travel = sample.Mean(index => routings[index].Cost - routings[index].Penalty, scenarios);
        var hopedFor = 0.3 / Math.Pow(1.8, look);
        var doubt = 0.02 * Math.Pow(5, look) * routings.Sum(routing => routing.Unserved.Length);
        crew.Routings = routings;
        crew.Hope = Math.Max(crew.Hope, crew.Layout.Price + (travel * (1 - hopedFor)) + ((travel + 1) * doubt));
        crew.Cost = scenarios == sample.Count ? new Trial(sample, crew.Layout, routings).Cost : crew.Cost;
    }

    private Trial Join(Crew[] crews)
    {
        var layout = new Layout(
            territory,
            [.. Enumerable.Range(0, territory.Units)
                .Select(unit => Array.FindIndex(crews, crew => crew.Layout.Units[unit] == 0))],
            [.. territory.Caregivers.Select((_, who) => Array.FindIndex(crews, crew => crew.Layout.IsHired(who)))]);
        var joined = sample.Scenarios.Select((scenario, index) =>
        {
            var routes = crews.SelectMany(crew => crew.Routings.ElementAtOrDefault(index)?.Routes ?? []);
            return new Routing(scenario, layout, [.. routes], Unserved: [], Cost: 0);
        });
        return router.Route(sample, layout, [.. joined], share: 0, Heat.Low);
    }

    /// <summary>One district with some of the caregivers who live in it.</summary>
    private sealed class Crew(Layout layout)
    {
        public Layout Layout => layout;

        public int Depth { get; set; }

        /// <summary>What it may cost at best. It never falls.</summary>
        public double Hope { get; set; } = layout.Price;

        /// <summary>Of the best routes found for all scenarios.</summary>
        public double Cost { get; set; } = double.PositiveInfinity;

        public Routing[] Routings { get; set; } = [];
    }
}
