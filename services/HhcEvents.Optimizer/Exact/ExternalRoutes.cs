using Google.OrTools.Sat;

namespace HhcEvents.Optimizer.Exact;

/// <summary>
/// Any number of external routes from one office, in one network. Each job carries what its route has gathered so far,
/// and a route's last job pays for it. No loop can form, because time passes along every leg.
/// </summary>
internal sealed class ExternalRoutes
{
    private readonly Formulation _formulation;
    private readonly CpModel _model;
    private readonly Dictionary<Job, Carried> _carried;

    public ExternalRoutes(Formulation formulation, Network network)
    {
        (_formulation, _model, Network) = (formulation, formulation.Model, network);
        string[] skills = [.. network.Serves.Keys.SelectMany(job => job.Skills).Distinct()];
        _carried = network.Serves.Keys.Index().ToDictionary(entry => entry.Item, entry => new Carried(
            entry.Index,
            formulation.Int(0, network.Serves.Count),
            formulation.Int(0, formulation.Choices.Horizon),
            skills.ToDictionary(skill => skill, _ => formulation.Bool())));
        var (into, outOf) = (network.Legs.ToLookup(leg => leg.To), network.Legs.ToLookup(leg => leg.From));
        foreach (var (job, serves) in network.Serves)
        {
            _model.Add(LinearExpr.Sum(into[job].Select(leg => leg.Driven)) == serves);
            _model.Add(LinearExpr.Sum(outOf[job].Select(leg => leg.Driven)) == serves);
            AddJob(job, serves);
        }

        network.Legs.ForEach(AddLeg);
        Count = LinearExpr.Sum(outOf[null].Select(leg => leg.Driven));
        _model.Add(network.Work <= Count * MostMinutes);
        if (formulation.Prices.WaitingPerMinute > 0)
        {
            AddWaiting(into[null]);
        }
    }

    public Network Network { get; }

    public LinearExpr Count { get; }

    private int MostMinutes => _formulation.Choices.Agency.Policy.MaxExternalMinutes;

    private void AddJob(Job job, BoolVar serves)
    {
        var carried = _carried[job];
        foreach (var skill in job.Skills)
        {
            _model.AddImplication(serves, carried.Skills[skill]);
        }

        if (_formulation.Choices.Agency.Policy.MaxExternalSkills is { } most)
        {
            _model.Add(LinearExpr.Sum(carried.Skills.Values) <= most);
        }

        foreach (var partner in job.Occasion.Jobs.Take(job.Slot).Where(_carried.ContainsKey))
        {
            _model.Add(carried.Nurse != _carried[partner].Nurse).OnlyEnforceIf([serves, Network.Serves[partner]]);
        }
    }

    private void AddLeg(Leg leg)
    {
        var (from, to, minutes, driven) = leg;
        if (from is null)
        {
            _model.Add(_carried[to!].Nurse == _carried[to!].Number).OnlyEnforceIf(driven);
            _model.Add(_carried[to!].Left == _formulation.Start[to!] - minutes).OnlyEnforceIf(driven);
        }
        else if (to is null)
        {
            _model.Add(Length(leg) <= MostMinutes).OnlyEnforceIf(driven);
            var surcharge = _formulation.ExternalPrice(_carried[from].Skills.Values) - _formulation.LowestExternalPrice;
            _formulation.Cost.AddTerm(driven, _formulation.LowestExternalPrice);
            _formulation.Cost.Add(_formulation.Excess(surcharge, _formulation.HighestExternalPrice, driven));
        }
        else
        {
            _model.Add(_carried[to].Nurse == _carried[from].Nurse).OnlyEnforceIf(driven);
            _model.Add(_carried[to].Left == _carried[from].Left).OnlyEnforceIf(driven);
            foreach (var (skill, needed) in _carried[from].Skills)
            {
                _model.AddBoolOr([driven.Not(), needed.Not(), _carried[to].Skills[skill]]);
            }
        }
    }

    private void AddWaiting(IEnumerable<Leg> waysHome)
    {
        var lengths = waysHome.Select(leg => _formulation.Excess(Length(leg), MostMinutes, leg.Driven));
        var waiting = _formulation.Int(0, (long)MostMinutes * Network.Serves.Count);
        _model.Add(waiting >= LinearExpr.Sum(lengths) - Network.Work);
        _formulation.Cost.AddTerm(waiting, Formulation.Money(_formulation.Prices.WaitingPerMinute));
    }

    private LinearExpr Length(Leg home) =>
        _formulation.Start[home.From!] + home.From!.Need.Minutes + home.Minutes - _carried[home.From].Left;

    /// <param name="Nurse">The number of the route's first job.</param>
    /// <param name="Left">When the route left the office.</param>
    private sealed record Carried(int Number, IntVar Nurse, IntVar Left, Dictionary<string, BoolVar> Skills);
}
