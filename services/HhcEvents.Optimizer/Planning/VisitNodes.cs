using HhcEvents.Contracts.Agencies;
using HhcEvents.Domain.Agencies;
using HhcEvents.Domain.Plans;
using HhcEvents.Domain.Time;
using HhcEvents.Domain.Visits;
using HhcEvents.Optimizer.Search.Model;
using NodaTime;

namespace HhcEvents.Optimizer.Planning;

/// <summary>What a node of the search stands for.</summary>
/// <param name="Held">The stop that the plan so far has for this slot on this day.</param>
internal sealed record Origin(Pool Pool, LocalDate Day, int Slot, Commitment? Held);

/// <summary>Turns the visits that are still to be planned into the search's series, options and nodes.</summary>
internal sealed class VisitNodes(
    Scope scope, Tariff tariff, Commitments commitments, Numbering numbering, Posting[] postings)
{
    private readonly Agency _agency = scope.Situation.Agency;
    private readonly Leeway _leeway = new(scope);
    private readonly Pools _pools = new(scope, commitments);
    private readonly StartWindows _windows = new(scope, commitments);
    private readonly Eligibility _eligibility = new(scope, postings);
    private readonly Dictionary<RouteKey, int> _routeOf = postings.Index()
        .Where(posting => posting.Item.Published is not null)
        .ToDictionary(posting => posting.Item.Published!.Key(), posting => posting.Index);

    public List<Node> Nodes { get; } = [];

    public List<Origin> Origins { get; } = [];

    public List<Option> Options { get; } = [];

    public List<Series> Series { get; } = [];

    public CareTeams Teams { get; } = new(scope, commitments, numbering);

    public void Add(IEnumerable<Visit> visits, bool areHolds)
    {
        foreach (var ofPatient in visits.Where(_pools.IsInScope).GroupBy(visit => visit.Patient))
        {
            var (firstSeries, firstOption) = (Series.Count, Options.Count);
            foreach (var pool in _pools.Of(ofPatient.Key, ofPatient, areHolds))
            {
                AddSeries(pool);
            }

            LinkSiblings(firstSeries);
            LinkAfters(firstOption);
        }
    }

    private Origin OriginOf(Option option) => Origins[option.Nodes[0]];

    // Each day but the one with the most at stake costs the difference, and so does being unserved. That prices a
    // change of day, and keeps every price positive, which the search's cutoffs rely on.
    private void AddSeries(Pool pool)
    {
        var first = Options.Count;
        foreach (var day in pool.Days)
        {
            AddOption(pool, day);
        }

        int[] options = [.. Enumerable.Range(first, Options.Count - first)];
        if (options.Length == 0)
        {
            return;
        }

        var stakes = Array.ConvertAll(options, option => Stake(Options[option]));
        var most = stakes.Max();
        foreach (var option in options)
        {
            Options[option] = Options[option] with { Price = most - stakes[option - first] };
        }

        Series.Add(new Series
        {
            Options = options,
            Count = pool.Visits.Length,
            IsOptional = pool.IsHold,
            Spacing = pool.Sample.Care.PerWeek is null ? 0 : pool.Sample.Care.MinDaysBetween,
            UnservedPrice = most
                + (pool.IsHold ? tariff.Hold : MustStay(pool) ? Limits.AnyPrice >> 10 : tariff.Unserved(pool.Sample)),
        });
    }

    private bool MustStay(Pool pool) =>
        !scope.Allows(Remedies.MoveOthers)
            && Array.TrueForAll(pool.Visits[0].Held, held => held is not null && commitments.IsIntact(held));

    private long Stake(Option option) =>
        option.Nodes.Sum(node => Nodes[node].Promise?.ChangePrice ?? 0)
        + (OriginOf(option).Held is { } held ? tariff.ChangedDay(held.Stop) : 0);

    private void AddOption(Pool pool, LocalDate day)
    {
        var visit = pool.Sample;
        var held = pool.PlannedOn(day)?.Held ?? new Commitment?[visit.Care.Staff.Count];
        var visitWindows = _windows.Of(visit, day);
        int[] slots = [.. Enumerable.Range(0, held.Length).Where(slot => held[slot]?.Grip != Grip.Fixed)];
        var windows = Array.ConvertAll(slots, slot => _windows.Of(visit, day, slot, held, visitWindows));
        if (Array.Exists(windows, ofSlot => ofSlot.Count == 0))
        {
            return;
        }

        int[] nodes = [.. Enumerable.Range(Nodes.Count, slots.Length)];
        int[] barred =
            [.. held.Where(slot => slot?.Grip == Grip.Fixed).Select(slot => numbering.Person(slot!.Route.Caregiver))];
        foreach (var (index, slot) in slots.Index())
        {
            var origin = new Origin(pool, day, slot, held[slot]);
            Nodes.Add(NodeFor(origin, windows[index], barred));
            Origins.Add(origin);
        }

        Arcs.KeepInStep(Nodes, nodes);
        Options.Add(new Option(Series.Count, scope.DayNumber(day), nodes));
    }

    private Node NodeFor(Origin origin, List<TimeRange> windows, int[] barred)
    {
        var (visit, held) = (origin.Pool.Sample, origin.Held);
        var (need, lag) = (visit.Care.Staff[origin.Slot], StartWindows.Lag(visit, origin.Slot));
        var patient = _agency.Patients.GetValueOrDefault(visit.Patient);
        var preferred = origin.Slot == 0 ? visit.PreferredWindow(origin.Day, _agency.Calendar) : null;
        var isUrgent = origin.Slot == 0 && visit.Urgent is not null && held is null && scope.Purpose == Purpose.Repair;
        return new Node
        {
            Option = Options.Count,
            Place = _agency.Travel.PlaceOf(visit.Location),
            Duration = need.Minutes + _leeway.After(origin, need.Minutes),
            Opens = windows[0].From.SinceEpoch,
            Closes = windows[^1].Until.SinceEpoch - _leeway.BeforeDeadline(origin, windows[^1]),
            Closures = [.. windows.Zip(
                windows.Skip(1), (one, next) => new Closure(one.Until.SinceEpoch, next.From.SinceEpoch))],
            Wanted = tariff.Early > 0 ? preferred?.From.SinceEpoch ?? 0 : 0,
            EarlyRate = tariff.Early,
            Due = isUrgent ? windows[0].From.SinceEpoch : preferred?.Until.SinceEpoch ?? Limits.Never,
            LateRate = isUrgent ? tariff.Haste : tariff.Late,
            Promise = held is null ? null : tariff.Promise(held.Stop, numbering.Person(held.Route.Caregiver), visit),
            Anchored = held?.Grip == Grip.UnderWay,
            MinLag = lag.Min,
            MaxLag = _leeway.MaxLag(origin, lag),
            Skills = numbering.Skills(need),
            Routes = _eligibility.For(NeedOf(origin, patient, windows[0].From, windows[^1].Until + need.Minutes), need),
            RequiredBase = patient?.Office is { } office
                ? _agency.Travel.PlaceOf(_agency.Offices[office].Location)
                : Limits.None,
            Barred = barred,
            Preferred = [.. (patient?.Preferred ?? []).Select(numbering.Person)],
            NotPreferredPrice = patient?.Preferred.Count > 0 ? Tariff.Of(_agency.Policy.Costs.NotPreferred) : 0,
            Teams = patient is null || origin.Pool.IsHold ? [] : Teams.Enrol(Nodes.Count, patient, origin.Day, need.Skill),
        };
    }

    private Need NeedOf(Origin origin, Patient? patient, Minute earliest, Minute latestEnd)
    {
        var (visit, held) = (origin.Pool.Sample, origin.Held);
        var keeperOnly = held is not null && !scope.Allows(Remedies.MoveOthers) && commitments.IsIntact(held);
        var keeper = held is not null && (keeperOnly || !scope.Allows(Remedies.OwnStaff))
            ? _routeOf.GetValueOrDefault(held.Route.Key(), Limits.None)
            : Limits.None;
        return new Need(
            origin.Day,
            latestEnd > _agency.Calendar.Midnight(origin.Day.PlusDays(1)),
            Eligibility.SkillsKey(visit.Care.Staff[origin.Slot]),
            Eligibility.IfParticular(patient),
            visit.PinnedCaregiver(origin.Slot),
            keeper)
        {
            InTheSmallHours = earliest < _agency.Calendar.Midnight(origin.Day) + (6 * NodaConstants.MinutesPerHour),
            KeeperOnly = keeperOnly,
            RosteredOnly = origin.Pool.IsHold,
        };
    }

    private void LinkSiblings(int firstSeries)
    {
        for (var one = firstSeries; one < Series.Count; one++)
        {
            if (SpacedCare(one) is { } care)
            {
                var ofPatient = Enumerable.Range(firstSeries, Series.Count - firstSeries);
                Series[one].Siblings = [.. ofPatient.Where(other => other != one && SpacedCare(other) == care)];
            }
        }

        // A visit that has begun is a fixed stop, and has already closed the days around it.
        string? SpacedCare(int series) =>
            OriginOf(Options[Series[series].Options[0]]).Pool is { Sample.Care: { PerWeek: not null } care } pool
            && !pool.Visits[0].HasBegun
                ? care.Id
                : null;
    }

    private void LinkAfters(int firstOption)
    {
        for (var index = firstOption; index < Options.Count; index++)
        {
            var later = Options[index];
            if (OriginOf(later) is not { Slot: 0, Pool.Sample.Care.After: { } after })
            {
                continue;
            }

            var earlier = Options.Skip(firstOption)
                .Where(option => option.Day == later.Day && OriginOf(option).Pool.Sample.Care.Id == after.Care);
            foreach (var node in earlier.SelectMany(option => option.Nodes))
            {
                Arcs.Add(Nodes, node, later.Nodes[0], Nodes[node].Duration + after.Minutes);
            }
        }
    }
}
