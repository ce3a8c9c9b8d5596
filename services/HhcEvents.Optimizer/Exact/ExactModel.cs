using Google.OrTools.Sat;
using HhcEvents.Contracts.Agencies;
using HhcEvents.Contracts.Plans;
using HhcEvents.Domain.Auditing;
using HhcEvents.Domain.Plans;
using HhcEvents.Domain.Time;

namespace HhcEvents.Optimizer.Exact;

/// <summary>A first plan as a CP-SAT model, and the way back from its solution.</summary>
internal sealed class ExactModel
{
    private readonly Formulation _formulation;
    private readonly Situation _situation;
    private readonly List<OwnRoute> _own;
    private readonly List<ExternalRoutes> _external;
    private readonly VisitConstraints _visits;

    public ExactModel(Choices choices)
    {
        (_formulation, _situation) = (new Formulation(choices), choices.Situation);
        _own = [.. Networks(choices.Duties).Select(network => new OwnRoute(_formulation, network))];
        _external = [.. Networks(choices.Externals).Select(network => new ExternalRoutes(_formulation, network))];
        _visits = new VisitConstraints(_formulation, AllNetworks);
        new StaffConstraints(_formulation).Add(_own);
        ValidInequalities.Add(Model, _own);
    }

    public CpModel Model => _formulation.Model;

    /// <summary>To be minimised one after the other, as in <see cref="Merit"/>. The last is in thousandths.</summary>
    public LinearExpr[] Goals => _situation.Agency.Policy.Goal == Goal.FewestShifts
        ?
        [
            _visits.Unserved,
            LinearExpr.Sum(_external.Select(routes => routes.Count)),
            Worked(RouteKind.ExtraShift),
            Worked(RouteKind.Regular),
            _formulation.Cost,
        ]
        : [_formulation.Cost];

    private IEnumerable<Network> AllNetworks =>
        _own.Select(route => route.Network).Concat(_external.Select(routes => routes.Network));

    /// <summary>Tells the solver where to begin: who serves each stop, and when.</summary>
    public void Suggest(Plan plan)
    {
        var planned = plan.Routes
            .SelectMany(route => route.Stops.Select(stop => (Route: route, Stop: stop)))
            .ToLookup(entry => (entry.Stop.Patient, entry.Stop.Care, entry.Stop.Day, entry.Stop.Slot));
        (Route? Route, Stop? Stop) Find(Job job) =>
            planned[(job.Visit.Patient, job.Visit.Care.Id, job.Occasion.Day, job.Slot)].FirstOrDefault();

        Model.ClearHints();
        foreach (var (job, start) in _formulation.Start)
        {
            if (Find(job).Stop is { } stop)
            {
                Model.AddHint(start, _formulation.Choices.Clock(stop.Start));
            }
        }

        foreach (var network in AllNetworks)
        {
            foreach (var (job, serves) in network.Serves)
            {
                Model.AddHint(serves, Find(job).Route is { } route && Drives(network.Duty, route) ? 1 : 0);
            }
        }
    }

    public Plan Read(CpSolver solver)
    {
        var visitOf = _formulation.Choices.Series
            .SelectMany(series =>
                series.Occasions.Where(occasion => solver.BooleanValue(_visits.IsServed[occasion])).Zip(series.Visits))
            .ToDictionary(pair => pair.First, pair => pair.Second.Id);
        List<Route> routes =
            [.. _own.SelectMany(own => Routes(own.Network).Select(route => route with { Break = Break(own, solver) }))];
        routes.AddRange(_external.SelectMany(office => Routes(office.Network))
            .OrderBy(route => route.Stops[0].Start)
            .Select((route, index) => route with
            {
                Caregiver = _situation.ExternalId(_situation.ExternalsCalled + index + 1),
                Date = route.Stops[0].Day,
            }));
        routes.AddRange([.. Reserves(routes)]);
        return new Plan([.. routes.OrderBy(route => route.Date)], UnservedReasons.Explain(_situation, [.. routes]));

        IEnumerable<Route> Routes(Network network) => network.Chains(solver).Select(chain =>
        {
            var duty = network.Duty;
            var stops = chain.Select((job, index) =>
                Stop(job, visitOf[job.Occasion], index == 0 ? duty.Base : chain[index - 1].Visit.Location, solver));
            return new Route(duty.Caregiver?.Id ?? "", duty.Date, duty.Shift?.Id, duty.Kind, duty.Base, [.. stops])
            {
                CalledAt = duty.Kind == RouteKind.Regular ? null : _situation.Now,
            };
        });
    }

    private static bool Drives(Duty duty, Route route) => duty.Base == route.Base && (duty.Caregiver is { } own
        ? route.Key() == new RouteKey(own.Id, duty.Date, duty.Shift!.Id)
        : route.Kind == RouteKind.External);

    private IEnumerable<Network> Networks(List<Duty> duties) =>
        duties.Select(duty => new Network(_formulation, duty)).Where(network => network.Serves.Count > 0);

    private LinearExpr Worked(RouteKind kind) =>
        LinearExpr.Sum(_own.Where(route => route.Duty.Kind == kind).Select(route => route.IsWorked));

    private Stop Stop(Job job, string visit, string comesFrom, CpSolver solver)
    {
        var (start, place) = (_situation.Now + (int)solver.Value(_formulation.Start[job]), job.Visit.Location);
        var leaves = start - _formulation.Choices.Travel(comesFrom, place);
        var (patient, care, end) = (job.Visit.Patient, job.Visit.Care.Id, start + job.Need.Minutes);
        return new Stop(visit, job.Slot, patient, care, place, job.Occasion.Day, leaves, start, end);
    }

    private TimeRange? Break(OwnRoute route, CpSolver solver) =>
        route.Break is var (isTaken, start)
            && solver.BooleanValue(isTaken)
            && _situation.Now + (int)solver.Value(start) is var from
            ? new TimeRange(from, from + route.Duty.Shift!.Break!.Minutes)
            : null;

    // Whoever is left without stops, as far as the policy asks for a reserve.
    private IEnumerable<Route> Reserves(List<Route> routes)
    {
        var policy = _situation.Agency.Policy;
        return _formulation.Choices.Duties
            .Where(duty => duty.Kind == RouteKind.Regular)
            .Select(duty => new Route(duty.Caregiver!.Id, duty.Date, duty.Shift!.Id, RouteKind.Reserve, duty.Base, []))
            .ExceptBy(routes.Select(route => route.Key()), route => route.Key())
            .GroupBy(route => (route.Date, route.Shift))
            .SelectMany(shift => shift.Take(policy.Goal == Goal.FewestShifts ? int.MaxValue : policy.ReservePerShift));
    }
}
