using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text;
using HhcEvents.Contracts.Plans;
using HhcEvents.Contracts.Updates;
using HhcEvents.Domain.Documents;
using HhcEvents.Domain.Facts;
using HhcEvents.Domain.Plans;
using HhcEvents.Domain.State;
using NodaTime;

namespace HhcEvents.Domain.Updates;

/// <summary>What subscribers are told of a decision.</summary>
internal static class Publication
{
    /// <summary>The plan's summary first, then routes, cover and alerts.</summary>
    public static ImmutableArray<Update> Of(AgencyState? before, IEnumerable<Fact> facts, AgencyState after)
    {
        if (facts.LastOrDefault() is not PlanRevised revision)
        {
            return [];
        }

        var (agency, number) = (after.Agency.Id, revision.Revision);
        var updates = ImmutableArray.CreateBuilder<Update>();
        Add(UpdateTypes.PlanRevised, RoutingKeys.Plan(agency), Summary(before, revision, after));

        var old = (before?.Plan ?? Plan.Empty).Routes.ToDictionary(route => route.Key());
        var sent = revision.Sent.ToHashSet();
        var routes = revision.Routes.Where(route => sent.Contains(route.Key())).ToList();
        var documents = PlanDocuments.Routes(after, routes)
            .Select(route => new RouteUpdate(agency, number, route.Caregiver, route, Withdrawn: false))
            .Concat(revision.Withdrawn.Select(key => new RouteUpdate(agency, number, key.Caregiver, Emptied(old[key]), Withdrawn: true)));
        foreach (var route in documents)
        {
            Add(UpdateTypes.RouteRevised, RoutingKeys.Route(agency, route.Caregiver), route, route.Caregiver);
        }

        foreach (var route in routes.Where(route => route.IsCover() && old.GetValueOrDefault(route.Key())?.IsCover() != true))
        {
            Add(UpdateTypes.CoverRequested, RoutingKeys.Cover(agency), Cover(after, route, number), route.Caregiver);
        }

        var ended = revision.Withdrawn.Concat(routes.Where(route => !route.IsCover()).Select(route => route.Key()));
        foreach (var route in ended.Select(old.GetValueOrDefault).OfType<Route>().Where(route => route.IsCover()))
        {
            Add(UpdateTypes.CoverReleased, RoutingKeys.Cover(agency), Cover(before!, route, number) with { AnswerBy = null }, route.Caregiver);
        }

        foreach (var alert in revision.Alerts)
        {
            Add(UpdateTypes.AlertRaised, RoutingKeys.Alert(agency), new AlertUpdate(agency, number, alert.Kind, alert.Message)
            {
                Visit = alert.Visit,
                Patient = alert.Patient,
                Caregiver = alert.Caregiver,
            });
        }

        return updates.ToImmutable();

        void Add(string type, string key, object data, string? caregiver = null) => updates.Add(
            new(agency, number, $"{number}-{updates.Count}", type, key, after.Agency.Calendar.Local(after.Now), data) { Caregiver = caregiver });
    }

    /// <summary>The alert for an event that changed nothing.</summary>
    /// <param name="revision">The plan's latest, or 0 when there is none.</param>
    public static Update OfRejection(string agency, int revision, RevisionCause cause, string reason, OffsetDateTime time)
    {
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes($"{cause.Source}\n{cause.Id}\n{reason}\n{time}"));
        var alert = new AlertUpdate(agency, revision, AlertKind.RejectedEvent, reason) { Event = cause };
        var id = $"{revision}-rejected-{Convert.ToHexStringLower(digest)[..16]}";
        return new(agency, revision, id, UpdateTypes.AlertRaised, RoutingKeys.Alert(agency), time, alert);
    }

    public static RevisionSummary Summary(AgencyState? before, PlanRevised revision, AgencyState after) => new()
    {
        Agency = after.Agency.Id,
        Revision = revision.Revision,
        AsOf = after.Agency.Calendar.Local(revision.At),
        Cause = new(revision.Cause, revision.Source, revision.EventId, revision.SentBy),
        Explanation = revision.Explanation,
        Changes = PlanChanges.Between(before?.Plan ?? after.Plan with { Unserved = [] }, after.Situation),
        Affected = [.. revision.Sent.Concat(revision.Withdrawn).Select(route => route.Caregiver).Distinct().Order(StringComparer.Ordinal)],
        Cost = revision.Cost,
        CostChange = Math.Round(revision.Cost - (before?.Cost ?? 0), 3),
        Unserved = after.Plan.Unserved.Length,
    };

    private static RouteDocument Emptied(Route route) =>
        new() { Caregiver = route.Caregiver, Date = route.Date, Shift = route.Shift, Kind = route.Kind, Base = route.Base, Stops = [] };

    private static CoverUpdate Cover(AgencyState state, Route route, int revision)
    {
        var calendar = state.Agency.Calendar;
        var needs = route.Stops.Select(stop => state.Visits.GetValueOrDefault(stop.Visit)?.Care.Staff.ElementAtOrDefault(stop.Slot));
        return new()
        {
            Agency = state.Agency.Id,
            Revision = revision,
            Caregiver = route.Caregiver,
            Date = route.Date,
            Shift = route.Shift,
            Kind = route.Kind,
            Base = route.Base,
            From = calendar.Local(route.Stops[0].Leaves),
            Until = calendar.Local(route.Stops[^1].End),
            Skills = [.. needs.SelectMany(need => need?.AlsoNeeds.Prepend(need.Skill) ?? []).Distinct().Order(StringComparer.Ordinal)],
            AnswerBy = state.AnswerBy(route) is { } deadline ? calendar.Local(deadline) : null,
        };
    }
}
