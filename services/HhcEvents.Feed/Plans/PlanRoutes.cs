using HhcEvents.Domain.Documents;
using HhcEvents.Hosting.Access;
using HhcEvents.Hosting.Http;
using HhcEvents.Hosting.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HhcEvents.Feed.Plans;

internal static class PlanRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet($"{AgencyIds.Route}/plan", Plan).Allow(Roles.Office);
        routes.MapGet($"{AgencyIds.Route}/caregivers/{{id}}/routes", Routes).Allow(Roles.Staff);
    }

    private static Task<IResult> Plan(string agency, int? revision, AgencyStreams streams, CancellationToken cancel) =>
        ChosenRevision.Answer(agency, revision, streams, plan => plan, cancel);

    private static async Task<IResult> Routes(
        string agency, HttpContext context, Caller caller, AgencyStreams streams, CancellationToken cancel)
    {
        var caregiver = context.Request.Caregiver();
        if (!caller.MaySee(caregiver))
        {
            return Problems.Forbidden("A nurse sees only their own routes.");
        }

        if ((await streams.Latest(agency, cancel)).State is not { } state)
        {
            return Problems.NoPlan(agency);
        }

        var routes = state.Plan.Routes.Where(route => route.Caregiver == caregiver).ToList();
        var isExternal = Enumerable.Range(1, state.ExternalsCalled)
            .Select(state.Situation.ExternalId)
            .Contains(caregiver);
        return routes.Count == 0 && !isExternal && !state.Agency.Caregivers.ContainsKey(caregiver)
            ? Problems.NotFound($"The agency {agency} has no caregiver {caregiver}.")
            : Results.Ok(new
            {
                Agency = agency,
                state.Revision,
                AsOf = state.Agency.Calendar.Local(state.Now),
                Caregiver = caregiver,
                Routes = PlanDocuments.Routes(state, routes),
            });
    }
}
