using HhcEvents.Contracts.Agencies;
using HhcEvents.Contracts.Events;
using HhcEvents.Domain.Facts;
using HhcEvents.Domain.State;
using HhcEvents.Optimizer.Recourse.Repairs;
using NodaTime;

namespace HhcEvents.Optimizer.Recourse.Reactions;

/// <summary>Caregivers join, change and leave.</summary>
internal static class Employment
{
    public static Refusal? Hire(Draft draft, CaregiverRecordData data)
    {
        var caregiver = data.Caregiver;
        var known = draft.Agency.Caregivers.GetValueOrDefault(caregiver.Id);
        var refusal = (known, data) switch
        {
            (null, _) when draft.Plan.Routes.Any(route => route.Caregiver == caregiver.Id) =>
                new($"{caregiver.Id} is the id of an external nurse."),
            (not null, CaregiverHired) when known.Leave.All(leave => leave.Until != Amendments.ForGood) =>
                new($"{caregiver.Id} works here already. Send hhc.caregiver.updated.v1 to change the record."),
            _ => draft.AddLocation(data.Location) ?? draft.Check(caregiver),
        };
        if (refusal is not null)
        {
            return refusal;
        }

        draft.Record(new CaregiverAmended(caregiver));
        draft.Tell(
            known is null || data is CaregiverHired
                ? $"{caregiver.Id} has joined."
                : $"The record of {caregiver.Id} has changed.");
        draft.RepairReleasing(_ => true);
        return null;
    }

    public static Refusal? Leaving(Draft draft, CaregiverLeaving data)
    {
        if (!draft.Agency.Caregivers.TryGetValue(data.Caregiver, out var caregiver))
        {
            return Checks.Unknown("caregiver", data.Caregiver);
        }

        var last = data.LastDay ?? draft.Agency.Calendar.DateOf(draft.Happened);
        var gone = new Leave { From = LocalDate.Min(last.PlusDays(1), Amendments.ForGood), Until = Amendments.ForGood };
        draft.Record(new CaregiverAmended(caregiver with { Leave = [.. Amendments.TemporaryLeave(caregiver), gone] }));
        draft.Tell($"{caregiver.Id} leaves after {Narration.Day(last)}.");
        draft.RepairAndRetry(draft.Approach.Remedies, draft.Efforts.NewDay);
        return null;
    }
}
