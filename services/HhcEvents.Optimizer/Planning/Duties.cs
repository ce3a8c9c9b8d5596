using HhcEvents.Contracts.Plans;
using HhcEvents.Domain.Agencies;
using HhcEvents.Domain.Plans;
using HhcEvents.Domain.Time;
using HhcEvents.Optimizer.Search.Model;
using NodaTime;

namespace HhcEvents.Optimizer.Planning;

/// <summary>Turns postings into the search's duties, with the head and tail of each.</summary>
internal sealed class Duties(Scope scope, Tariff tariff, Commitments commitments, Numbering numbering, Tallies tallies)
{
    private readonly Agency _agency = scope.Situation.Agency;
    private readonly long[] _cappedExternal = tariff.External(capSkills: true);
    private readonly Dictionary<LocalDate, int> _riskOf = [];

    public List<AbsenceRisk> Risks { get; } = [];

    public Duty Of(Posting posting, int route) => new()
    {
        Person = numbering.Person(posting.Who),
        External = posting.Kind == RouteKind.External,
        Bases = posting.Bases.Length > 1 ? Array.ConvertAll(posting.Bases, _agency.Travel.PlaceOf) : [],
        BegunUntil = posting.Begun.LastOrDefault()?.End.SinceEpoch,
        BegunSkills = posting.Begun.Aggregate(UInt128.Zero, (skills, stop) => skills | SkillsOf(stop)),
        Break = BreakOwed(posting),
        Absences = Absences(posting),
        Travel = posting.Caregiver?.TravelMode is null
            ? null
            : TravelMatrix.Of(_agency.PaceOf(posting.Who).Times.Matrix, _agency.Travel.Count),
        Rushes = Rushes(posting),
        Prices = posting.Kind switch
        {
            RouteKind.External =>
                posting.Published is { TakenOver: true } ? tariff.External(capSkills: false) : _cappedExternal,
            RouteKind.ExtraShift => [tariff.ExtraShift],
            _ => tariff.RosteredShift > 0 ? [tariff.RosteredShift] : [],
        },
        UseTallies = [.. tallies.Use[route]],
        WorkTallies = [.. tallies.Work[route]],
        Risk = posting.Kind == RouteKind.Regular ? RiskOn(posting.Date) : Limits.None,
    };

    public void AddEnds(Posting posting, List<Node> nodes)
    {
        var (home, last) = (posting.Bases[0], posting.Begun.LastOrDefault());
        nodes.Add(
            new Node { Place = _agency.Travel.PlaceOf(last?.Location ?? home), Opens = posting.Hours.From.SinceEpoch });
        nodes.Add(new Node
        {
            Place = _agency.Travel.PlaceOf(home),
            Closes = posting.Hours.Until.SinceEpoch,
            Due = posting.Shift is { } shift ? _agency.Calendar.On(posting.Date, shift).Until.SinceEpoch : Limits.Never,
            LateRate = tariff.Overtime,
        });
        if (posting is { Kind: RouteKind.External, SetOff: null })
        {
            // A late return drags the departure after it, which keeps the route within its length.
            Arcs.Add(nodes, nodes.Count - 1, nodes.Count - 2, -_agency.Policy.MaxExternalMinutes);
        }
    }

    private UInt128 SkillsOf(Stop stop) =>
        commitments.VisitOf(stop) is { } visit ? numbering.Skills(visit.Care.Staff[stop.Slot]) : 0;

    private BreakWindow? BreakOwed(Posting posting)
    {
        if (posting.Shift?.Break is not { } rule)
        {
            return null;
        }

        var starts = _agency.Calendar.BreakStarts(posting.Date, posting.Shift, rule);
        var cannotBeDue = posting.Begun is [var first, ..]
            ? first.Start >= starts.From || posting.Begun[^1].End > starts.Until
            : posting.Hours.From >= starts.From || posting.Hours.Until <= starts.Until;
        return cannotBeDue || Breaks.Find(posting.Begun, starts, rule.Minutes, _agency.PaceOf(posting.Who)) is not null
            ? null
            : new BreakWindow(starts.From.SinceEpoch, starts.Until.SinceEpoch, rule.Minutes);
    }

    private Rush[] Rushes(Posting posting)
    {
        var from = Minute.Max(posting.Hours.From, _agency.Calendar.Midnight(posting.Date.PlusDays(-1)));
        return [.. _agency.PaceOf(posting.Who).SlowDuring(new(from, posting.Hours.Until + 1))
            .Select(slow => new Rush(slow.Hours.From.SinceEpoch, slow.Hours.Until.SinceEpoch, slow.Percent))];
    }

    private Closure[] Absences(Posting posting)
    {
        var shiftEnds = posting.Shift is { } shift ? _agency.Calendar.On(posting.Date, shift).Until : posting.Hours.Until;
        return posting.Who is null ? [] :
        [
            .. commitments.Absences[posting.Who]
                .Select(ThroughOvertime)
                .Where(posting.Hours.Overlaps)
                .OrderBy(away => away.From)
                .Select(away => new Closure(away.From.SinceEpoch, away.Until.SinceEpoch)),
        ];

        TimeRange ThroughOvertime(TimeRange away) => away.From < shiftEnds && shiftEnds <= away.Until
            ? away with { Until = away.Until + NodaConstants.MinutesPerWeek }
            : away;
    }

    // A repair answers an absence that has happened, and disturbs nobody for the sake of one that might.
    private int RiskOn(LocalDate date)
    {
        if (scope.Purpose == Purpose.Repair || _agency.Policy.AbsenceBudget == 0)
        {
            return Limits.None;
        }

        if (_riskOf.TryAdd(date, Risks.Count))
        {
            var rostered = _agency.Document.Caregivers.Count(caregiver => _agency.RosteredShifts(caregiver, date).Any());
            var absences = (int)Math.Ceiling(Math.Round(_agency.Policy.AbsenceBudget * rostered, 9));
            var prices = _agency.Policy.Costs.ExternalBySkills;

            // The lowest price is owed whatever the plan. Counting it would make cover look cheaper than the roster.
            Risks.Add(new AbsenceRisk(absences, [.. prices.Select(price => Tariff.Of(price) - Tariff.Of(prices[0]))]));
        }

        return _riskOf[date];
    }
}
