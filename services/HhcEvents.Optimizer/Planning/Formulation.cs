using HhcEvents.Domain.Plans;
using HhcEvents.Optimizer.Search;
using HhcEvents.Optimizer.Search.Model;

namespace HhcEvents.Optimizer.Planning;

/// <summary>A scope as a problem for the search, with what is needed to read the answer back.</summary>
internal sealed class Formulation
{
    public Formulation(Scope scope)
    {
        var (agency, numbering) = (scope.Situation.Agency, new Numbering());
        Scope = scope;
        Tariff = new Tariff(scope);
        Commitments = new Commitments(scope);
        Postings = new Postings(scope, Commitments).All();

        var tallies = new Tallies(scope, Tariff, Commitments, Postings);
        var duties = new Duties(scope, Tariff, Commitments, numbering, tallies);
        Duty[] allDuties = [.. Postings.Select(duties.Of)];
        var visits = new VisitNodes(scope, Tariff, Commitments, numbering, Postings);
        visits.Add(scope.Situation.Visits.Values, areHolds: false);
        visits.Add(scope.Holds, areHolds: true);
        Origins = visits.Origins;
        foreach (var posting in Postings)
        {
            duties.AddEnds(posting, visits.Nodes);
        }

        Problem = new Problem
        {
            Nodes = [.. visits.Nodes],
            Duties = allDuties,
            Options = [.. visits.Options],
            Series = [.. visits.Series],
            Teams = visits.Teams.All(),
            Tallies = [.. tallies.All],
            Risks = [.. duties.Risks],
            People = numbering.People,
            Matrix = agency.Travel.Matrix,
            Places = agency.Travel.Count,
            TravelRate = Tariff.Travel,
            PushRate = Tariff.Push,
            WaitingRate = Tariff.Waiting,
        };
    }

    public Scope Scope { get; }

    public Tariff Tariff { get; }

    public Commitments Commitments { get; }

    /// <summary>By route.</summary>
    public Posting[] Postings { get; }

    /// <summary>By stop.</summary>
    public IReadOnlyList<Origin> Origins { get; }

    public Problem Problem { get; }

    /// <summary>The plan so far, in the search's numbers.</summary>
    public IEnumerable<GivenRoute> GivenRoutes()
    {
        Dictionary<Commitment, int> nodeOf = new(ReferenceEqualityComparer.Instance);
        for (var stop = 0; stop < Origins.Count; stop++)
        {
            if (Origins[stop].Held is { } held && !Scope.Uprooted.Contains(held.Stop.Visit))
            {
                nodeOf[held] = stop;
            }
        }

        foreach (var (route, posting) in Postings.Index())
        {
            if (posting.Published is { } published)
            {
                var stops =
                    from held in Commitments.On(published.Key())
                    where nodeOf.ContainsKey(held)
                    select (nodeOf[held], Start: held.Stop.Start.SinceEpoch, Floor: held.Stop.Start.SinceEpoch);
                var home = posting.Bases.Contains(published.Base) ? published.Base : posting.Bases[0];
                yield return new GivenRoute(route, Scope.Situation.Agency.Travel.PlaceOf(home), [.. stops]);
            }
        }
    }

    public ServiceEstimate EstimateOf(int stop)
    {
        var (visit, slot) = (Origins[stop].Pool.Sample, Origins[stop].Slot);
        return Scope.Situation.EstimateFor(
            new CareSlot(visit.Patient, visit.Care.Id, slot), visit.Care.Staff[slot].Minutes);
    }
}
