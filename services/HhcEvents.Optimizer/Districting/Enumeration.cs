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
    private const int DeepestLook = 4;
    private const int Passes = 6;
    private readonly Dictionary<int, Crew[]> _crews = [];
    private readonly (int Unit, int Able)[] _needs = Needs(territory, sample.Median);
    private double _optimism;
    private bool _hasAnswer;

    public static bool Suits(Territory territory) =>
        territory is { Units: <= MostUnits, Caregivers.Length: <= MostCaregivers }
        && Array.TrueForAll(territory.Caregivers, member => member is { IsCandidate: true, HomeUnit: not Limits.None });

    /// <returns>Null if no partition keeps the incompatible units apart and staffs each district.</returns>
    public Trial? Run(double until)
    {
        List<int[]> partitions = [];
        Partition((1 << territory.Units) - 1, [], partitions);
        // The first pass hopes for nothing, and so has an answer soon. Each further one gives more districts a chance.
        for (var pass = 0; pass < Passes && GoesOn(0.6 * until); pass++)
        {
            _optimism = 0.1 * pass;
            Search(partitions, DeepestLook - 1, 0.6 * until);
        }

        // The rest goes to the best and its closest rivals, whose districts settle sooner apart than together.
        _optimism = 0.1;
        Search(partitions, deepest: int.MaxValue, until);

        var best = partitions.MinBy(districts => districts.Sum(district => _crews[district].Min(crew => crew.Cost)));
        return best is null
            ? null
            : Join([.. best.Select(district => _crews[district].MinBy(crew => (crew.Cost, Hope(crew)))!)]);
    }

    // A late answer is better than none.
    private bool GoesOn(double until) =>
        router.Allowance.Done < until || !(_hasAnswer || router.Allowance.Effort.Interrupt.IsCancellationRequested);

    private void Search(List<int[]> partitions, int deepest, double until)
    {
        PriorityQueue<int[], double> hopes = new(partitions.Select(districts => (districts, Hope(districts))));
        while (GoesOn(until) && hopes.TryDequeue(out var districts, out var hoped))
        {
            if (Hope(districts) <= hoped)
            {
                var crews = Array.ConvertAll(districts, Favourite);
                var shallowest = crews.MinBy(crew => crew.Looks)!;
                if (shallowest.Looks > deepest || double.IsInfinity(hoped))
                {
                    return;
                }

                Deepen(shallowest);
                _hasAnswer = _hasAnswer || Array.TrueForAll(crews, Dive);
            }

            hopes.Enqueue(districts, Hope(districts));
        }
    }

    // Routes a district in every scenario out of turn, so that there is an answer however soon the time is up.
    private bool Dive(Crew crew)
    {
        while (crew.Looks < 2 && double.IsFinite(crew.Estimate))
        {
            Deepen(crew);
        }

        return crew.Looks >= 2 && Array.TrueForAll(crew.Routings, routing => routing.Unserved.Length == 0);
    }

    private Crew Favourite(int district)
    {
        var crews = _crews[district];
        var best = crews[0];
        foreach (var crew in crews)
        {
            best = Hope(crew) < Hope(best) ? crew : best;
        }

        return best;
    }

    private double Hope(int[] districts)
    {
        var hope = 0.0;
        foreach (var district in districts)
        {
            hope += Hope(Favourite(district));
        }

        return hope;
    }

    // The longer a district has been routed, the less of its travel may still go.
    private double Hope(Crew crew) =>
        crew.Estimate - (_optimism * crew.Travel / (1 << Math.Clamp(crew.Looks - 1, 0, 2 * DeepestLook)));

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
        int[] needs = [.. _needs.Where(need => Has(district, need.Unit)).Select(need => need.Able).Distinct()];
        var staffs = Enumerable.Range(0, isAllowed ? residents + 1 : 0)
            .Where(staff => (staff & ~residents) == 0 && Array.TrueForAll(needs, able => (able & staff) != 0));
        return _crews[district] =
        [
            .. staffs.Select(staff =>
                new Layout(territory, Areas(district, territory.Units), Areas(staff, territory.Caregivers.Length)))
                .Select(layout => new Crew(layout)),
        ];
    }

    // For each kind of visit in each unit, the set of caregivers who have the skill.
    private static (int Unit, int Able)[] Needs(Territory territory, Scenario scenario) =>
    [
        .. scenario.Errands.Select((errand, stop) => (territory.UnitOf[errand.Patient], scenario.Problem.Nodes[stop]
            .Routes.Named.Aggregate(0, (able, route) => able | (1 << scenario.Rotas[route].Caregiver)))).Distinct(),
    ];

    private static bool Has(int set, int member) => (set & (1 << member)) != 0;

    private static int[] Areas(int set, int count) =>
        [.. Enumerable.Range(0, count).Select(member => Has(set, member) ? 0 : Limits.None)];

    private void Deepen(Crew crew)
    {
        if (!crew.IsBounded)
        {
            crew.IsBounded = true;
            crew.Estimate += TravelBound.Of(sample.Scenarios[0], crew.Layout);
            return;
        }

        // The first look is at one scenario. Each further one takes longer, and so an unserved visit says more.
        var look = Math.Min(crew.Looks++, DeepestLook);
        var scenarios = look == 0 ? 1 : sample.Count;
        var patients = territory.UnitOf.Count(unit => crew.Layout.Units[unit] != Limits.None);
        var steps = (long)Math.Max(40, Math.Min(patients * patients / 3.0, 60) * Math.Pow(3, look));
        var routings = router.Allowance.Each(scenarios, (index, seed) =>
            router.Route(
                sample.Scenarios[index], crew.Layout, crew.Routings.ElementAtOrDefault(index), steps, Heat.High, seed));
        var doubt = 0.02 * Math.Pow(8, look) * routings.Sum(routing => routing.Unserved.Length);
        crew.Routings = routings;
        crew.Travel = sample.Mean(index => routings[index].Cost - routings[index].Penalty, scenarios);
        crew.Estimate = crew.Layout.Price + crew.Travel + ((crew.Travel + 1) * doubt);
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

        public bool IsBounded { get; set; }

        /// <summary>How often it has been routed.</summary>
        public int Looks { get; set; }

        /// <summary>A bound on the heaviest scenario at first, and then what its latest routes suggest.</summary>
        public double Estimate { get; set; } = layout.Price;

        public double Travel { get; set; }

        /// <summary>Of the best routes found for all scenarios.</summary>
        public double Cost { get; set; } = double.PositiveInfinity;

        public Routing[] Routings { get; set; } = [];
    }
}
