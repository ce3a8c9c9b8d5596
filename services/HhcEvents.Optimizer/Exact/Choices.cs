using HhcEvents.Contracts.Agencies;
using HhcEvents.Contracts.Plans;
using HhcEvents.Domain.Agencies;
using HhcEvents.Domain.Auditing;
using HhcEvents.Domain.Plans;
using HhcEvents.Domain.Time;
using HhcEvents.Domain.Visits;
using NodaTime;

namespace HhcEvents.Optimizer.Exact;

/// <summary>Everything that a first plan chooses from. Times are minutes from now.</summary>
internal sealed class Choices
{
    public Choices(Situation situation)
    {
        if (!situation.Plan.Routes.IsEmpty || !situation.Absences.IsEmpty || !situation.Declined.IsEmpty)
        {
            throw new ArgumentException("Exact plans and bounds are for a first plan only.", nameof(situation));
        }

        Situation = situation;
        var alike = situation.Visits.Values.GroupBy(Likeness);
        Series = [.. alike.Select(visits => new Series([.. visits], OccasionsOf(visits.First())))];
        Jobs = [.. Series.SelectMany(series => series.Occasions).SelectMany(occasion => occasion.Jobs)];
        Duties = [.. Agency.Document.Caregivers.SelectMany(DutiesOf)];
        var offices = Agency.Policy.MaxExternalMinutes == 0 ? [] : Bases.Of(Agency, null).Distinct();
        Externals =
        [
            .. offices.Select(office => new Duty(null, situation.Days.Start, null, RouteKind.External, office)
            {
                Opens = Agency.Policy.LeadMinutes,
                Closes = Horizon,
                Deadline = Horizon,
            }),
        ];
    }

    public Situation Situation { get; }

    public Agency Agency => Situation.Agency;

    public List<Series> Series { get; }

    public List<Job> Jobs { get; }

    /// <summary>Each shift that an own caregiver could work, once for each base.</summary>
    public List<Duty> Duties { get; }

    /// <summary>One for each office. It stands for any number of routes.</summary>
    public List<Duty> Externals { get; }

    /// <summary>Later than any route can end.</summary>
    public int Horizon => Clock(Agency.Calendar.Midnight(Situation.Days.End.PlusDays(5)));

    public int Clock(Minute minute) => minute - Situation.Now;

    public int Travel(string from, string to) => Agency.Travel.Between(from, to);

    public int Travel(Job from, Job to) => Agency.Travel.Matrix[(from.Place * Agency.Travel.Count) + to.Place];

    /// <summary>Judged without travel, since a detour can be quicker than the direct road.</summary>
    public bool CanServe(Duty duty, Job job) =>
        Math.Max(job.Earliest, duty.Opens) <= Math.Min(job.Latest, duty.Deadline - job.Need.Minutes)
            && MayServe(duty, job);

    public bool CanFollow(Job first, Job next) =>
        first.Occasion != next.Occasion && first.Earliest + first.Need.Minutes + Travel(first, next) <= next.Latest;

    private static object Likeness(Visit visit) =>
        visit is { Urgent: null, PinnedStart: null, PinnedCaregivers.IsEmpty: true }
            ? (visit.Patient, visit.Care.Id, string.Join(' ', visit.Days))
            : visit.Id;

    private bool MayServe(Duty duty, Job job)
    {
        var (patient, caregiver) = (Agency.Patients[job.Visit.Patient], duty.Caregiver);
        var isOfOffice = patient.Office is not { } office
            || (caregiver?.Office is { } own ? own == office : duty.Base == Agency.Offices[office].Location);
        var pinned = job.Visit.PinnedCaregiver(job.Slot);
        return isOfOffice && (caregiver is null
            ? pinned is null
            : (pinned ?? caregiver.Id) == caregiver.Id
                && Agency.IsQualified(caregiver, job.Need)
                && !patient.Excluded.Contains(caregiver.Id)
                && (patient.District is null
                    || caregiver.Districts is []
                    || caregiver.Districts.Contains(patient.District)));
    }

    private List<Occasion> OccasionsOf(Visit visit)
    {
        List<Occasion> occasions = [];
        foreach (var day in visit.Days)
        {
            List<(int From, int Until)> windows =
            [
                .. visit.Windows(day, Agency.Calendar)
                    .Where(window => window.Until >= Situation.Now)
                    .Select(window => (Math.Max(0, Clock(window.From)), Clock(window.Until))),
            ];
            if (windows.Count > 0)
            {
                occasions.Add(new Occasion(visit, day, windows, Agency.Travel.PlaceOf(visit.Location)));
            }
        }

        return occasions;
    }

    private IEnumerable<Duty> DutiesOf(Caregiver caregiver) =>
        from date in Situation.Days
        from work in Agency.RosteredShifts(caregiver, date).Select(shift => (Shift: shift, Kind: RouteKind.Regular))
            .Concat(ExtraShifts(caregiver, date).Select(shift => (Shift: shift, Kind: RouteKind.ExtraShift)))
        let hours = Agency.Calendar.On(date, work.Shift)
        from home in Bases.Of(Agency, caregiver).Distinct()
        select new Duty(caregiver, date, work.Shift, work.Kind, home)
        {
            Opens = Math.Max(Clock(hours.From), work.Kind == RouteKind.ExtraShift ? Agency.Policy.LeadMinutes : 0),
            Closes = Clock(hours.Until),
            Deadline = Clock(hours.Until) + Agency.Policy.MaxOvertimeMinutes,
        };

    private IEnumerable<Shift> ExtraShifts(Caregiver caregiver, LocalDate date) =>
        caregiver.ExtraShifts.Distinct().Select(id => Agency.Shifts[id]).Where(shift =>
            !Agency.IsOnLeave(caregiver, date)
                && Rest.Allows(Situation, caregiver, date, Agency.Calendar.On(date, shift), []));
}

/// <summary>Visits that differ only in their ids. Choosing days for all of them at once leaves no symmetry.</summary>
internal sealed record Series(List<Visit> Visits, List<Occasion> Occasions);

/// <summary>A day on which a visit of a series could be served.</summary>
internal sealed class Occasion
{
    public Occasion(Visit visit, LocalDate day, List<(int From, int Until)> windows, int place)
    {
        (Visit, Day, Windows) = (visit, day, windows);
        Jobs = [.. Enumerable.Range(0, visit.Care.Staff.Count).Select(slot => new Job(this, slot, place))];
    }

    public Visit Visit { get; }

    public LocalDate Day { get; }

    public List<(int From, int Until)> Windows { get; }

    public List<Job> Jobs { get; }
}

/// <summary>One slot of an occasion: a stop that could be made.</summary>
internal sealed class Job(Occasion occasion, int slot, int place)
{
    public Occasion Occasion => occasion;

    public int Slot => slot;

    public int Place => place;

    public Visit Visit => occasion.Visit;

    public StaffSlot Need { get; } = occasion.Visit.Care.Staff[slot];

    public int Earliest { get; } =
        occasion.Windows.Min(window => window.From) + occasion.Visit.Care.Staff[slot].StartsAfter.Min;

    public int Latest { get; } =
        occasion.Windows.Max(window => window.Until) + occasion.Visit.Care.Staff[slot].StartsAfter.Max;

    public IEnumerable<string> Skills => Need.AlsoNeeds.Append(Need.Skill);
}

/// <summary>
/// A route that could be driven. It leaves from <see cref="Opens"/> and is back by <see cref="Deadline"/>.
/// </summary>
internal sealed record Duty(Caregiver? Caregiver, LocalDate Date, Shift? Shift, RouteKind Kind, string Base)
{
    public required int Opens { get; init; }

    /// <summary>Where overtime begins.</summary>
    public required int Closes { get; init; }

    public required int Deadline { get; init; }
}
