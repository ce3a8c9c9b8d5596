using Google.OrTools.Sat;
using HhcEvents.Contracts.Agencies;

namespace HhcEvents.Optimizer.Exact;

/// <summary>An own caregiver's shift as a circuit through the jobs that it serves.</summary>
internal sealed class OwnRoute
{
    private readonly Formulation _formulation;
    private readonly CpModel _model;

    public OwnRoute(Formulation formulation, Network network)
    {
        (_formulation, _model, Network) = (formulation, formulation.Model, network);
        IsWorked = formulation.Bool();
        (Leaves, Back) = (formulation.Int(Duty.Opens, Duty.Deadline), formulation.Int(Duty.Opens, Duty.Deadline));
        Length = formulation.Int(0, Duty.Deadline - Duty.Opens);
        AddCircuit();
        AddHours();
        if (Duty.Shift!.Break is { } rule)
        {
            AddBreak(rule);
        }
    }

    public Network Network { get; }

    public Duty Duty => Network.Duty;

    public Caregiver Caregiver => Duty.Caregiver!;

    public BoolVar IsWorked { get; }

    public IntVar Leaves { get; }

    public IntVar Back { get; }

    public IntVar Length { get; }

    /// <summary>Its start counts only where it is taken.</summary>
    public (BoolVar IsTaken, IntVar Start)? Break { get; private set; }

    private void AddCircuit()
    {
        var numbers = Network.Serves.Keys.Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        var circuit = _model.AddCircuit();
        circuit.AddArc(0, 0, IsWorked.Not());
        foreach (var (job, serves) in Network.Serves)
        {
            circuit.AddArc(numbers[job], numbers[job], serves.Not());
            _model.AddImplication(serves, IsWorked);
        }

        foreach (var leg in Network.Legs)
        {
            circuit.AddArc(leg.From is null ? 0 : numbers[leg.From], leg.To is null ? 0 : numbers[leg.To], leg.Driven);
        }
    }

    private void AddHours()
    {
        foreach (var (from, to, minutes, driven) in Network.Legs)
        {
            if (from is null)
            {
                _model.Add(Leaves == _formulation.Start[to!] - minutes).OnlyEnforceIf(driven);
            }
            else if (to is null)
            {
                _model.Add(Back == _formulation.Start[from] + from.Need.Minutes + minutes).OnlyEnforceIf(driven);
            }
        }

        _model.Add(Length == Back - Leaves);
        _model.Add(Length >= Network.Work);
        var prices = _formulation.Prices;
        var overtime = _formulation.Excess(Back - Duty.Closes, Duty.Deadline - Duty.Closes, IsWorked);
        _formulation.Cost.AddTerm(overtime, Formulation.Money(prices.OvertimePerMinute));
        if (prices.WaitingPerMinute > 0)
        {
            var waiting = _formulation.Excess(Length - Network.Work, Duty.Deadline - Duty.Opens, IsWorked);
            _formulation.Cost.AddTerm(waiting, Formulation.Money(prices.WaitingPerMinute));
        }
    }

    // The route begins late enough or ends early enough to need no break, or one of its gaps holds it.
    private void AddBreak(BreakRule rule)
    {
        var choices = _formulation.Choices;
        var starts = choices.Agency.Calendar.BreakStarts(Duty.Date, Duty.Shift!, rule);
        var (earliest, latest) = (choices.Clock(starts.From), choices.Clock(starts.Until));
        var (beginsLate, endsEarly, isTaken) = (_formulation.Bool(), _formulation.Bool(), _formulation.Bool());
        _model.AddBoolOr([beginsLate, endsEarly, isTaken]);
        foreach (var (job, serves) in Network.Serves)
        {
            _model.Add(_formulation.Start[job] >= earliest).OnlyEnforceIf([beginsLate, serves]);
            _model.Add(_formulation.Start[job] + job.Need.Minutes <= latest).OnlyEnforceIf([endsEarly, serves]);
        }

        var (start, travelsFirst) = (_formulation.Int(earliest, latest), _formulation.Bool());
        List<BoolVar> gaps = [];
        foreach (var leg in Network.Legs)
        {
            if (leg is { From: { } from, To: { } to }
                && from.Earliest + from.Need.Minutes <= latest
                && earliest + rule.Minutes <= to.Latest)
            {
                var here = _formulation.Bool();
                _model.AddImplication(here, leg.Driven);
                _model.Add(_formulation.Start[from] + from.Need.Minutes + (leg.Minutes * travelsFirst) <= start)
                    .OnlyEnforceIf(here);
                _model.Add(start + rule.Minutes + (leg.Minutes * (1 - travelsFirst)) <= _formulation.Start[to])
                    .OnlyEnforceIf(here);
                gaps.Add(here);
            }
        }

        _model.Add(LinearExpr.Sum(gaps) == isTaken);
        Break = (isTaken, start);
    }
}
