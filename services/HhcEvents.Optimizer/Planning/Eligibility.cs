using HhcEvents.Contracts.Agencies;
using HhcEvents.Contracts.Plans;
using HhcEvents.Domain.Agencies;
using HhcEvents.Domain.Time;
using HhcEvents.Optimizer.Search.Model;
using NodaTime;

namespace HhcEvents.Optimizer.Planning;

/// <summary>What a slot asks of a route. Slots that ask the same share one set of routes.</summary>
/// <param name="Patient">Null when the patient does not narrow the choice.</param>
/// <param name="Keeper">The route that has the slot now, when the remedies single it out.</param>
internal readonly record struct Need(
    LocalDate Day, bool RunsPastMidnight, string Skills, Patient? Patient, string? Pinned, int Keeper)
{
    /// <summary>An external nurse from the evening before could stay on for it.</summary>
    public bool InTheSmallHours { get; init; }

    public bool KeeperOnly { get; init; }

    public bool RosteredOnly { get; init; }
}

/// <summary>Finds the routes that may fill a slot, whatever else is on them.</summary>
internal sealed class Eligibility(Scope scope, Posting[] postings)
{
    private readonly Agency _agency = scope.Situation.Agency;
    private readonly ILookup<LocalDate, int> _byDate =
        Enumerable.Range(0, postings.Length).ToLookup(route => postings[route].Date);
    private readonly Dictionary<Need, RouteSet> _sets = [];
    private readonly Dictionary<(string Caregiver, string Skills), bool> _qualified = [];

    public static string SkillsKey(StaffSlot slot) =>
        slot is { Exact: false, AlsoNeeds.Count: 0 }
            ? slot.Skill
            : $"{slot.Skill}\0{slot.Exact}\0{string.Join('\0', slot.AlsoNeeds)}";

    public static Patient? IfParticular(Patient? patient) => patient switch
    {
        null or { Excluded.Count: 0, Office: null, District: null } => null,
        { Excluded.Count: 0 } =>
            new Patient { Id = "", Location = "", Office = patient.Office, District = patient.District },
        _ => patient,
    };

    public RouteSet For(Need need, StaffSlot slot)
    {
        if (!_sets.TryGetValue(need, out var set))
        {
            var routes =
                Working(need).Where(route => IsOffered(need, route) && Suits(need, slot, postings[route])).ToList();
            var spare = routes.FindAll(route => postings[route].IsSpare && postings[route].Date == need.Day);
            _sets[need] = set = new RouteSet([.. routes.Except(spare)], [.. spare]);
        }

        return set;
    }

    private IEnumerable<int> Working(Need need)
    {
        var midnight = _agency.Calendar.Midnight(need.Day);
        var lastNight = _byDate[need.Day.PlusDays(-1)].Where(route => ReachesInto(need, postings[route], midnight));
        var tomorrow = _byDate[need.Day.PlusDays(1)].Where(route => need.RunsPastMidnight);
        return _byDate[need.Day].Concat(lastNight).Concat(tomorrow);
    }

    private static bool ReachesInto(Need need, Posting posting, Minute midnight) =>
        posting.Kind == RouteKind.External
            ? need.InTheSmallHours || (posting.Published?.Stops.Any(stop => stop.End > midnight) ?? false)
            : posting.Hours.Until > midnight;

    private bool IsOffered(Need need, int route)
    {
        var posting = postings[route];
        var isNewCover = posting is { Kind: not RouteKind.Regular, Published: null };
        return route == need.Keeper
            || (!need.KeeperOnly
                && (isNewCover || scope.Allows(Remedies.OwnStaff))
                && (posting.Kind == RouteKind.Regular || !need.RosteredOnly));
    }

    private bool Suits(Need need, StaffSlot slot, Posting posting) =>
        (need.Pinned is null || need.Pinned == posting.Who)
        && (posting.Caregiver is not { } caregiver || IsQualified(caregiver, need, slot))
        && (need.Patient is not { } patient || IsWelcome(patient, posting));

    private bool IsQualified(Caregiver caregiver, Need need, StaffSlot slot) =>
        _qualified.TryGetValue((caregiver.Id, need.Skills), out var known)
            ? known
            : _qualified[(caregiver.Id, need.Skills)] = _agency.IsQualified(caregiver, slot);

    private bool IsWelcome(Patient patient, Posting posting)
    {
        var inDistrict = patient.District is null
            || posting.Caregiver is not { Districts: [_, ..] districts }
            || districts.Contains(patient.District);
        var ofOffice = patient.Office is null
            || (posting.Caregiver?.Office is { } own
                ? own == patient.Office
                : posting.Bases.Contains(_agency.Offices[patient.Office].Location));
        return inDistrict && ofOffice && !patient.Excluded.Contains(posting.Who);
    }
}
