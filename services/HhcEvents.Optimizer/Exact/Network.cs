using Google.OrTools.Sat;
using HhcEvents.Domain.Agencies;

namespace HhcEvents.Optimizer.Exact;

/// <summary>A leg that could be driven. A missing end is the base.</summary>
internal sealed record Leg(Job? From, Job? To, int Minutes, BoolVar Driven);

/// <summary>The legs that a duty could drive, with their times and price.</summary>
internal sealed class Network
{
    public Network(Formulation formulation, Duty duty)
    {
        var (model, choices) = (formulation.Model, formulation.Choices);
        Duty = duty;
        Serves = choices.Jobs.Where(job => choices.CanServe(duty, job)).ToDictionary(job => job, _ => formulation.Bool());
        Legs = [.. Roads(choices).Select(road => new Leg(road.From, road.To, road.Minutes, formulation.Bool()))];
        foreach (var (from, to, minutes, driven) in Legs)
        {
            var leaves = from is null ? LinearExpr.Constant(duty.Opens) : formulation.Start[from] + from.Need.Minutes;
            var arrivesBy = to is null ? LinearExpr.Constant(duty.Deadline) : formulation.Start[to];
            model.Add(leaves + minutes <= arrivesBy).OnlyEnforceIf(driven);
            formulation.Cost.AddTerm(driven, minutes * Formulation.Money(formulation.Prices.TravelPerMinute));
        }

        foreach (var (job, serves) in Serves)
        {
            model.Add(formulation.Start[job] >= duty.Opens).OnlyEnforceIf(serves);
            model.Add(formulation.Start[job] + job.Need.Minutes <= duty.Deadline).OnlyEnforceIf(serves);
        }

        Work = LinearExpr.WeightedSum(
            Legs.Select(leg => leg.Driven), Legs.Select(leg => leg.Minutes + (leg.To?.Need.Minutes ?? 0)));
    }

    public Duty Duty { get; }

    public Dictionary<Job, BoolVar> Serves { get; }

    public List<Leg> Legs { get; }

    /// <summary>Minutes of service and travel.</summary>
    public LinearExpr Work { get; }

    /// <summary>The jobs of each route that the solution drives, in order.</summary>
    public IEnumerable<List<Job>> Chains(CpSolver solver)
    {
        var driven = Legs.FindAll(leg => solver.BooleanValue(leg.Driven));
        foreach (var first in driven.Where(leg => leg.From is null))
        {
            List<Job> chain = [];
            for (var job = first.To; job is not null; job = driven.First(leg => leg.From == job).To)
            {
                chain.Add(job);
            }

            yield return chain;
        }
    }

    private IEnumerable<(Job? From, Job? To, int Minutes)> Roads(Choices choices)
    {
        var longest = Duty.Caregiver is null ? choices.Agency.Policy.MaxExternalMinutes : TravelTimes.Unreachable;
        foreach (var job in Serves.Keys)
        {
            var (wayOut, wayHome) =
                (choices.Travel(Duty.Base, job.Visit.Location), choices.Travel(job.Visit.Location, Duty.Base));
            if (Duty.Opens + wayOut <= job.Latest)
            {
                yield return (null, job, wayOut);
            }

            if (job.Earliest + job.Need.Minutes + wayHome <= Duty.Deadline)
            {
                yield return (job, null, wayHome);
            }

            var inReach = Serves.Keys.Where(next => next.Earliest - job.Latest < longest);
            foreach (var next in inReach.Where(next => choices.CanFollow(job, next)))
            {
                yield return (job, next, choices.Travel(job, next));
            }
        }
    }
}
