using HhcEvents.Contracts.Agencies;
using HhcEvents.Contracts.Updates;
using HhcEvents.Domain.Auditing;
using HhcEvents.Domain.Facts;
using HhcEvents.Domain.Plans;
using HhcEvents.Domain.Visits;
using HhcEvents.Optimizer.Planning;
using NodaTime;

namespace HhcEvents.Optimizer.Recourse.Repairs;

/// <summary>The ways in which a decision calls on the search.</summary>
internal static class Repairing
{
    public static void Repair(this Draft draft) => draft.Repair(draft.Approach.Remedies, draft.Efforts.Repair);

    /// <summary>A dispatcher's pin gives way when the visit would otherwise be lost.</summary>
    public static void Repair(this Draft draft, Remedies remedies, Effort effort, params LocalDate[] freed)
    {
        var situation = draft.Situation;
        var repaired = draft.Try(situation, remedies, effort, freed);
        var pinned = repaired.Plan.UnservedSince(situation.Plan)
            .Where(visit => draft.State.Pins.ContainsKey(visit.Visit))
            .ToList();
        if (pinned.Count > 0 && repaired.Fault is null)
        {
            var loose = pinned.Select(visit =>
                KeyValuePair.Create(visit.Visit, Pin.None.On(situation.Visits[visit.Visit])));
            var unpinned = draft.Try(situation with { Visits = situation.Visits.SetItems(loose) }, remedies, effort, freed);
            if (unpinned.Fault is null && unpinned.Plan.Unserved.Length < repaired.Plan.Unserved.Length)
            {
                repaired = unpinned;
                var served = pinned.ExceptBy(unpinned.Plan.Unserved.Select(visit => visit.Visit), visit => visit.Visit);
                served.ToList().ForEach(visit => Lift(draft, visit));
            }
        }

        draft.Adopt(repaired);
    }

    /// <summary>After a change to the agency, any unserved visit is tried again, and not only today's.</summary>
    public static void RepairAndRetry(this Draft draft, Remedies remedies, Effort effort) =>
        draft.Repair(remedies, effort, [.. DatesWithUnserved(draft).Distinct()]);

    /// <summary>Places a patient's new visits, with the next best caregivers if the approach asks for those.</summary>
    public static void RepairFor(this Draft draft, string patient)
    {
        if (draft.Approach.PassedOver == 0)
        {
            draft.Repair();
            return;
        }

        var situation = draft.Situation;
        var known = situation.Plan.Stops().Where(stop => stop.Patient == patient).Select(stop => stop.Visit).ToHashSet();
        var repaired = draft.Try(situation, draft.Approach.Remedies, draft.Efforts.Repair);
        for (var round = 0; round < draft.Approach.PassedOver; round++)
        {
            var chosen = repaired.Plan.Routes
                .Where(route => route.Stops.Any(stop => stop.Patient == patient && !known.Contains(stop.Visit)))
                .Select(route => route.Caregiver)
                .Where(draft.Agency.Caregivers.ContainsKey);
            situation = Excluding(situation, patient, chosen);
            repaired = draft.Try(situation, draft.Approach.Remedies, draft.Efforts.Repair);
        }

        // The exclusions were only a means, and must not be given as the reason for an unserved visit.
        var routes = repaired.Plan.Routes;
        draft.Adopt(repaired with { Plan = new(routes, UnservedReasons.Explain(draft.Situation, routes)) });
    }

    /// <summary>After staff have come free on some dates: their cover may go, and their unserved visits be served.</summary>
    public static void RepairReleasing(this Draft draft, Func<LocalDate, bool> isFreed)
    {
        var dates = draft.Plan.Routes.Where(route => route.IsCover()).Select(route => route.Date);
        var freed = dates.Union(DatesWithUnserved(draft)).Where(isFreed);
        draft.Repair(draft.Approach.Remedies, draft.Efforts.Repair, [.. freed]);
    }

    /// <summary>What may be done for the stops of somebody who will not come.</summary>
    public static Remedies ForCover(Draft draft) =>
        draft.Agency.Policy.SickCover == SickCover.ExternalFollowsRoute && draft.Approach == Approach.Best
            ? Remedies.External
            : draft.Approach.Remedies;

    public static AuditedPlan Try(
        this Draft draft, Situation situation, Remedies remedies, Effort effort, params LocalDate[] freed) =>
        AuditedPlan.Of(situation, _ => draft.Efforts.Search(situation, effort, remedies, freed));

    private static IEnumerable<LocalDate> DatesWithUnserved(Draft draft) =>
        draft.Plan.Unserved.SelectMany(unserved => draft.Situation.Visits.GetValueOrDefault(unserved.Visit)?.Days ?? []);

    private static void Lift(Draft draft, UnservedVisit visit)
    {
        var message = $"The pin on the visit to {visit.Patient} on {Narration.Day(visit.Date)} can no longer be kept.";
        draft.Record(new PinSet(visit.Visit, Pin.None));
        draft.Tell(message);
        draft.Raise(new(AlertKind.PinLifted, message) { Visit = visit.Visit, Patient = visit.Patient });
    }

    private static Situation Excluding(Situation situation, string patient, IEnumerable<string> caregivers)
    {
        var document = situation.Agency.Document;
        var patients = document.Patients.Select(each =>
            each.Id == patient ? each with { Excluded = [.. each.Excluded.Union(caregivers)] } : each);
        return situation with { Agency = situation.Agency.With(document with { Patients = [.. patients] }) };
    }
}
