using HhcEvents.Contracts.Events;
using HhcEvents.Contracts.Studies;
using HhcEvents.Optimizer.Scenarios;
using HhcEvents.Optimizer.Studies;

namespace HhcEvents.Optimizer.Staffing;

/// <summary>Which temporary caregivers to hire for the week.</summary>
internal static class StaffStudy
{
    public static StudyOutcome Run(Inquiry inquiry)
    {
        var territory = new Territory
        {
            UnitOf = new int[inquiry.Agency.Patients.Count],
            Caregivers = inquiry.Members(),
        };
        var search = new HiringSearch(inquiry.Router, territory);
        var start = inquiry.RouteAverageWeek(territory, share: 0.02);
        var sample = inquiry.Reduce(start, share: 0.04);
        var answer = Settle(search, sample, search.Run(sample, start, until: 0.42).Layout, share: 0.12);
        var decision = new CapacityDecided
        {
            Hire = inquiry.Ids(answer.Hired),
            From = inquiry.Outlook.Days.Start,
            Until = inquiry.Outlook.Days.End,
        };
        (AlternativeKind Kind, Layout? Layout)[] alternatives =
        [
            (AlternativeKind.OneFewer, search.WithOneFewer(answer)),
            (AlternativeKind.OneMore, search.WithOneMore(answer)),

            // From the answer, so that it differs by what the average week hides, and not by a shorter search.
            (AlternativeKind.AverageWeek, Settle(search, Sample.Of(inquiry.Outlook.Average), answer, share: 0.05)),
            (AlternativeKind.NobodyHired, territory.Undivided([])),
        ];
        var existing = alternatives.Where(other => other.Layout is not null).Select(other => (other.Kind, other.Layout!));
        var report = inquiry.Report(sample, answer, decision, [.. existing]);
        return report with { Picture = new CostCurve(report).Picture() };
    }

    // A neighbour that wins has a neighbour of its own.
    private static Layout Settle(HiringSearch search, Sample sample, Layout layout, double share) =>
        search.Reconsider(sample, layout, share) is var best && best == layout
            ? best
            : search.Reconsider(sample, best, share);
}
