using HhcEvents.Contracts.Agencies;
using HhcEvents.Contracts.Events;
using Hl7.Fhir.Model;
using NodaTime;
using Duration = NodaTime.Duration;
using Period = Hl7.Fhir.Model.Period;

namespace HhcEvents.Connectors.Fhir;

/// <summary>A ServiceRequest is an assessment, an emergency, single visits or recurring care.</summary>
internal sealed class Orders(ServiceRequest order, Arrival arrival, string patient, string skill)
{
    public static Translation Of(ServiceRequest order, Arrival arrival)
    {
        var patient = arrival.Entry.IdOf("Patient", order.Subject);
        var assessed = arrival.ClassOf([order.Code, .. order.OrderDetail]);
        var skill = arrival.SkillOf([order.PerformerType, order.Code, .. order.Category]);
        var isOrder = order.Intent is not (RequestIntent.Proposal or RequestIntent.Plan or RequestIntent.Option);
        var isInForce = order.Status == RequestStatus.Active
            || (order.Status == RequestStatus.Completed && assessed is not null);
        var isKnown = patient is not null && arrival.Agency.Patients.ContainsKey(patient);
        return order switch
        {
            _ when (assessed ?? skill ?? arrival.Earlier.Patient) is null => new(
                isKnown && isInForce ? Verdict.Doubtful : Verdict.Ignored,
                "Neither its performerType nor its code is one of the agency's skills or classes."),
            { Status: null } or { Intent: null } => Translation.Unusable("It needs a status and an intent."),
            _ when !isOrder || !isInForce || order.DoNotPerform == true => Withdraw(arrival),
            _ when patient is null => Translation.Unusable("Its subject must be a reference such as Patient/123."),
            _ when assessed is not null =>
                Replace(arrival, new(), [new PatientAssessed(patient, assessed, FirstDay(order, arrival))]),
            _ when skill is null =>
                Translation.Unusable("It no longer names one of the agency's skills. Its care goes on."),
            { AsNeeded: CodeableConcept or FhirBoolean { Value: true } } => Withdraw(arrival),
            _ => new Orders(order, arrival, patient, skill).Translate(),
        };
    }

    /// <summary>Ends whatever the resource has made.</summary>
    public static Translation Withdraw(Arrival arrival) => arrival.Earlier.Care.Count == 0
        ? Translation.Of(new()) with { Message = "It asks for no visit." }
        : Replace(arrival, new(), []);

    /// <summary>Makes the new, and only then ends what the version before made and this one does not.</summary>
    public static Translation Replace(Arrival arrival, Trace trace, IEnumerable<EventData> events)
    {
        var earlier = arrival.Earlier;
        var stale = earlier.Patient == trace.Patient ? earlier.Care.Except(trace.Care) : earlier.Care;

        // With a version, ending care that is over already is no error.
        return Translation.Of(
            trace,
            [.. events, .. stale.Select(care => new CareEnded(earlier.Patient!, care) { Version = arrival.Number })]);
    }

    private static LocalDate? FirstDay(ServiceRequest order, Arrival arrival) => arrival.DateOf(SpanOf(order).Start);

    private static (string? Start, string? End) SpanOf(ServiceRequest order) => order.Occurrence switch
    {
        FhirDateTime moment => (moment.Value, moment.Value),
        Period period => (period.Start, period.End),
        Timing { Repeat.Bounds: Period bounds } => (bounds.Start, bounds.End),
        _ => default,
    };

    private Translation Translate()
    {
        var within = order.Priority switch
        {
            RequestPriority.Stat => 60,
            RequestPriority.Asap => 120,
            RequestPriority.Urgent => 240,
            _ => 0,
        };
        var timing = order.Occurrence as Timing;
        StaffSlot[] staff =
            [new() { Skill = skill, Minutes = Recurrence.Minutes(timing?.Repeat) ?? arrival.DefaultMinutes }];
        var translation = timing switch
        {
            not null when Recurrence.Repeats(timing) =>
                new Recurrence(timing, arrival).Prescribe(patient, staff, isUrgent: within > 0),
            not null when timing.Event.Any() => Book([.. timing.Event.Select(moment => (moment, moment))], staff),
            _ when within > 0 && !IsLater(within) => Hurry(staff[0], within),
            _ when SpanOf(order) != default => Book([SpanOf(order)], staff),
            _ => Translation.Unusable(
                "It does not say when: give it an occurrence, or the priority urgent, asap or stat."),
        };
        return translation.Verdict == Verdict.Taken
            ? translation with { Events = [.. translation.Events, .. Replaced()] }
            : translation;
    }

    // On the events clock, the order itself may be what moves time on.
    private OffsetDateTime Asked() => arrival.Named.Clock == ClockKind.Wall
        ? arrival.Now
        : new[] { arrival.Now, arrival.TimeOf(order.AuthoredOn), arrival.TimeOf(order.Meta?.LastUpdated) }
            .MaxBy(time => time?.ToInstant())!.Value;

    private bool IsLater(int within) => arrival.TimeOf(SpanOf(order).Start) is { } start
        ? start - Asked() > Duration.FromMinutes(within)
        : FirstDay(order, arrival) > Asked().Date;

    private Translation Hurry(StaffSlot slot, int within)
    {
        if (arrival.Earlier is { IsEmergency: true } sent && sent.Patient == patient)
        {
            return Translation.Of(sent) with { Message = "Its emergency visit is requested already." };
        }

        var written = arrival.TimeOf(order.Meta?.LastUpdated) ?? arrival.TimeOf(order.AuthoredOn);
        if (arrival.Named.Clock == ClockKind.Wall && arrival.Now - written > Duration.FromDays(1))
        {
            return Translation.Unusable(
                "It is urgent, but more than a day old. Send it again if somebody is still needed.");
        }

        if (order.Occurrence is Period period && arrival.TimeOf(period.End) - Asked() is { TotalMinutes: > 0 } left)
        {
            within = (int)Math.Min(left.TotalMinutes, Domain.Agencies.AgencyLimits.MinutesPerDay);
        }

        var emergency = new EmergencyRequested(patient, slot.Skill, slot.Minutes, within)
        {
            Location = arrival.PlaceOf(order.LocationReference),
        };
        var trace = new Trace { Patient = patient, Care = [arrival.EmergencyId], IsEmergency = true };
        return Replace(arrival, trace, [emergency]) with { Time = Asked() };
    }

    private Translation Book(List<(string? Start, string? End)> spans, StaffSlot[] staff)
    {
        var starts = spans.ConvertAll(span => SingleVisits.Starts(span.Start, span.End, arrival));
        if (starts.Contains(null))
        {
            return Translation.Unusable("Its occurrence must be a whole date, or a time with an offset.");
        }

        var visits = starts.Select((span, index) =>
            new VisitBooked(patient, $"{arrival.Entry.Id}/visit-{index + 1}", span!.Value.First, staff)
            {
                LatestStart = span.Value.Last,
                Location = arrival.PlaceOf(order.LocationReference),
            });
        return SingleVisits.Book(arrival, patient, [.. visits]);
    }

    private IEnumerable<EventData> Replaced() =>
        from reference in arrival.Agency.Patients.ContainsKey(patient) ? order.Replaces : []
        from care in Bookings.CareOf(arrival, patient, reference)
        select new CareEnded(patient, care, FirstDay(order, arrival) ?? arrival.Now.Date.PlusDays(1));
}
