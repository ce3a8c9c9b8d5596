using HhcEvents.Contracts.Events;
using HhcEvents.Domain.Facts;

namespace HhcEvents.Optimizer.Recourse.Reactions;

/// <summary>Each reaction records its facts in the draft and repairs the plan, or refuses the event.</summary>
internal static class Reaction
{
    public static Refusal? To(EventData data, Draft draft)
    {
        if (data is VersionedEventData { Version: { } version } versioned)
        {
            var subject = SubjectOf(versioned);
            if (draft.State.Versions.TryGetValue(subject, out var seen) && version <= seen.Version)
            {
                draft.Tell($"Version {version} of a record arrived when version {seen.Version} was known already.");
                return null;
            }

            draft.Record(new VersionSeen(subject, version));
        }

        return Dispatch(data, draft);
    }

    private static Refusal? Dispatch(EventData data, Draft draft) => data switch
    {
        PatientRecordData record => Admissions.Admit(draft, record),
        PatientHospitalized stay => Admissions.Hospitalize(draft, stay),
        PatientReturned back => Admissions.Return(draft, back),
        PatientDischarged discharge => Admissions.Discharge(draft, discharge),
        PatientAssessed assessment => Orders.Assess(draft, assessment),
        CarePrescribed order => Orders.Prescribe(draft, order),
        CareEnded end => Orders.End(draft, end),
        EmergencyRequested emergency => Orders.Request(draft, emergency),
        VisitBooked booking => Orders.Book(draft, booking),
        CaregiverAbsent absence => Attendance.Absent(draft, absence),
        CaregiverReturned back => Attendance.Return(draft, back),
        CaregiverLate late => Attendance.Late(draft, late),
        CaregiverRecordData record => Employment.Hire(draft, record),
        CaregiverLeaving leaving => Employment.Leaving(draft, leaving),
        PolicyChanged change => PolicyChanges.Apply(draft, change),
        CapacityDecided decision => CapacityDecisions.Apply(draft, decision),
        VisitStarted report => Reports.Started(draft, report),
        VisitDelayed report => Reports.Delayed(draft, report),
        VisitCompleted report => Reports.Completed(draft, report),
        VisitCancelled cancellation => Dispatching.Cancel(draft, cancellation),
        VisitPinned pin => Dispatching.Pin(draft, pin),
        VisitUnpinned pin => Dispatching.Unpin(draft, pin),
        VisitMoved move => Moves.Apply(draft, move),
        RouteAcknowledged acknowledgement => CoverAnswers.Acknowledge(draft, acknowledgement),
        CoverAccepted answer => CoverAnswers.Answer(draft, answer, CoverAnswer.Accepted),
        CoverDeclined answer => CoverAnswers.Answer(draft, answer, CoverAnswer.Declined),
        CoverExpired answer => CoverAnswers.Answer(draft, answer, CoverAnswer.Expired),
        _ => throw new ArgumentException($"No reaction is defined for {data.GetType().Name}.", nameof(data)),
    };

    // Ids hold no control character, so a tab parts them unambiguously.
    private static string SubjectOf(VersionedEventData data) => data switch
    {
        PatientRecordData record => $"patient\t{record.Patient.Id}",
        CaregiverRecordData record => $"caregiver\t{record.Caregiver.Id}",
        CarePrescribed order => $"care\t{order.Patient}\t{order.Care.Id}",
        CareEnded end => $"care\t{end.Patient}\t{end.Care}",
        VisitBooked booking => $"care\t{booking.Patient}\t{booking.Care}",
        _ => throw new ArgumentException($"No subject is defined for {data.GetType().Name}.", nameof(data)),
    };
}
