using HhcEvents.Contracts.Agencies;
using HhcEvents.Contracts.Events;
using HhcEvents.Contracts.Studies;
using HhcEvents.Optimizer.Scenarios;
using HhcEvents.Optimizer.Search;

namespace HhcEvents.Optimizer.Studies;

/// <summary>The steps that all three studies share: choosing the scenarios, and testing the answer on others.</summary>
internal sealed class Inquiry(Outlook outlook, StudyRequest request, Effort effort)
{
    private const int DrawsPerScenario = 3;

    // Of the effort, for writing the report.
    private const double Margin = 0.02;

    public Outlook Outlook => outlook;

    public AgencyDocument Agency => outlook.Agency.Document;

    public Router Router { get; } = new(new Allowance(effort));

    private Allowance Allowance => Router.Allowance;

    public Member[] Members() =>
        [.. Agency.Caregivers.Select(who => new Member(who.HiringCost is not null, who.HiringCost ?? 0))];

    public string[] Ids(IEnumerable<int> caregivers) => [.. caregivers.Select(who => Agency.Caregivers[who].Id)];

    public Membership Membership(string id, Layout layout, int area) => new(id)
    {
        Patients = [.. Agency.Patients.Where((_, patient) => layout.AreaOfPatient(patient) == area)
            .Select(patient => patient.Id)],
        Caregivers = Ids(layout.Staff.Where(who => layout.Caregivers[who] == area)),
    };

    /// <summary>The average week without hires or borders: routes for the other scenarios to begin with.</summary>
    public Routing RouteAverageWeek(Territory territory, double share) =>
        Router.Route(Sample.Of(outlook.Average), territory.Undivided([]), from: null, share, Heat.High).Routings[0];

    /// <summary>
    /// Draws more scenarios than are wanted, clusters them by their cost, and keeps one of each cluster, which stands
    /// for them all (Nikzad, Bashiri and Abbasi 2023, section 5.1).
    /// </summary>
    public Sample Reduce(Routing average, double share)
    {
        var draws = DrawsPerScenario * request.Scenarios;
        var steps = Allowance.Steps(share, draws);
        var drawn = Allowance.Each(draws, (index, seed) => index > 0 && Allowance.Done >= 1
            ? (Seed: seed, Cost: (double?)null)
            : (Seed: seed, Router.Route(outlook.Draw(seed), average.Layout, average, steps, Heat.Low, seed).Cost))
            .Where(draw => draw.Cost is not null)
            .ToList();
        var dice = new Dice(Allowance.NextSeed());
        var labels = KMeans.Cluster([.. drawn.Select(draw => new[] { draw.Cost!.Value })], request.Scenarios, dice);
        int[][] clusters = [.. drawn.Zip(labels).GroupBy(draw => draw.Second, draw => draw.First.Seed)
            .Select(seeds => seeds.ToArray())];
        return new Sample(
            clusters.Select(seeds => (outlook.Draw(dice.Pick(seeds)), (double)seeds.Length / drawn.Count)));
    }

    /// <summary>
    /// Measures the answer and its alternatives on fresh scenarios, with all that is left of the effort.
    /// </summary>
    public StudyReport Report(
        Sample sample, Layout answer, CapacityDecided decision, params (AlternativeKind Kind, Layout Layout)[] others)
    {
        List<Layout> layouts = [answer];
        layouts.AddRange(others.Select(other => other.Layout).Where(layout => IndexOf(layout) < 0));
        var share = Math.Max(0, 1 - Margin - Allowance.Done);
        var fresh = 2 * request.Scenarios;
        var routings = Chains.Run(Router, [.. layouts], outlook.Average, (_, seed) => outlook.Draw(seed), fresh, share);
        var measured = layouts.Zip(routings, (layout, own) => new Measurement(layout, own)).ToList();
        var rivals = others.Where(other => other.Kind != AlternativeKind.NoBorders)
            .Select(other => measured[IndexOf(other.Layout)]);
        return new StudyReport
        {
            Kind = request.Kind,
            Agency = Agency.Id,
            From = outlook.Days.Start,
            Until = outlook.Days.End,
            Decision = decision,
            Scenarios = sample.Count,
            FreshScenarios = routings[0].Length,
            Cost = measured[0].Estimate(),
            Alternatives = [.. others.Select(other =>
                measured[IndexOf(other.Layout)].Against(measured[0], other.Kind, Ids(other.Layout.Hired)))],
            Stability = measured[0].Stability([.. rivals], request.Scenarios, new Dice(Allowance.NextSeed())),
            Missing = Shortfalls.Of(outlook, measured[0].Routings),
        };

        int IndexOf(Layout layout) =>
            layouts.FindIndex(known =>
                known.IsSameAs(layout) && known.Territory.Offices.Length == layout.Territory.Offices.Length);
    }
}
