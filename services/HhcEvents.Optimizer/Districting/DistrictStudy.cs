using HhcEvents.Contracts.Agencies;
using HhcEvents.Contracts.Events;
using HhcEvents.Contracts.Studies;
using HhcEvents.Domain.Auditing;
using HhcEvents.Domain.Text;
using HhcEvents.Optimizer.Scenarios;
using HhcEvents.Optimizer.Search;
using HhcEvents.Optimizer.Studies;

namespace HhcEvents.Optimizer.Districting;

/// <summary>An agency's districts, and their staff.</summary>
internal static class DistrictStudy
{
    public static AgencyDocument WithoutDistricts(AgencyDocument agency) => agency with
    {
        Caregivers = [.. agency.Caregivers.Select(caregiver => caregiver with { Districts = [] })],
        Patients = [.. agency.Patients.Select(patient => patient with { District = null })],
    };

    public static StudyOutcome Run(Inquiry inquiry, DistrictMethod method)
    {
        var rules = inquiry.Agency.Districting ?? new();
        var units = new BasicUnits(inquiry.Outlook.Agency, rules, new Dice(inquiry.Router.Allowance.NextSeed()));
        var apart = Apart(rules, units).ToList();
        var territory = TerritoryOf(inquiry, rules, units) with
        {
            Incompatible = [.. apart.Select(pair => pair.Units).Distinct()],
        };
        if (apart.Find(pair => pair.Units.One == pair.Units.Other).Names is { } together)
        {
            return StudyOutcome.Refused($"{together} are incompatible, but in one unit. Raise districting.units.");
        }

        if (territory.Units < rules.MinDistricts)
        {
            return StudyOutcome.Refused(
                $"The patients make {Wording.Count(territory.Units, "unit")}, too few for districting.minDistricts.");
        }

        if ((DistrictSearch.For(inquiry.Router, territory)
            ?? DistrictSearch.For(inquiry.Router, territory with { SmallestShare = 0 })) is not { } search)
        {
            return StudyOutcome.Refused(
                $"Found no way to keep the incompatible units apart in {Wording.Count(rules.MaxDistricts, "district")}."
                + " Raise districting.maxDistricts.");
        }

        var start = inquiry.RouteAverageWeek(territory, share: 0.03);
        var sample = inquiry.Reduce(start, share: 0.05);
        var (best, byDistance) = search.Run(sample, start, method, until: 0.72);
        var decision = new CapacityDecided
        {
            Hire = inquiry.Ids(best.Layout.Hired),
            From = inquiry.Outlook.Days.Start,
            Districts = [.. best.Layout.Units.Union(best.Layout.Staff.Select(who => best.Layout.Caregivers[who]))
                .Select((area, index) => inquiry.Membership($"{index + 1}", best.Layout, area))],
        };
        var report = inquiry.Report(
            sample,
            best.Layout,
            decision,
            (AlternativeKind.DistanceAlone, byDistance),
            (AlternativeKind.NoBorders, territory.Undivided(best.Layout.Hired)));
        return AreaMap.AddTo(report, inquiry.Agency, decision.Districts);
    }

    private static Territory TerritoryOf(Inquiry inquiry, DistrictRules rules, BasicUnits units)
    {
        var minutes = units.Minutes();
        var between = minutes.SelectMany((row, one) => row.Where((_, other) => other != one)).DefaultIfEmpty().Order()
            .ToList();
        return new Territory
        {
            UnitOf = units.OfPatient,
            Caregivers = inquiry.Members(),
            FewestAreas = rules.MinDistricts,
            SmallestShare = rules.SmallestShare,
            MostAreas = Math.Min(rules.MaxDistricts, minutes.Length),
        }.WithUnits(minutes, rules.NeighbourMinutes ?? between[between.Count / 2], rules.FarPerMinute);
    }

    private static IEnumerable<(string Names, (int One, int Other) Units)> Apart(
        DistrictRules rules, BasicUnits units) =>
        from names in rules.Incompatible
        from first in names.Index()
        from second in names.Skip(first.Index + 1)
        from one in units.At(first.Item)
        from other in units.At(second)
        select ($"{Spelling.Quote(first.Item)} and {Spelling.Quote(second)}", (one, other));
}
