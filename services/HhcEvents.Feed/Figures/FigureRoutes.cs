using HhcEvents.Domain.Documents;
using HhcEvents.Hosting.Access;
using HhcEvents.Hosting.Http;
using HhcEvents.Hosting.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HhcEvents.Feed.Figures;

internal static class FigureRoutes
{
    public static void Map(IEndpointRouteBuilder routes) =>
        routes.MapGet($"{AgencyIds.Route}/figures", Get).Allow(Roles.Office);

    private static async Task<IResult> Get(
        string agency, int? revision, AgencyStreams streams, CancellationToken cancel)
    {
        var number = revision ?? (await streams.Latest(agency, cancel)).Revision;
        return await streams.At(agency, number, cancel) is { } state
            ? Results.Ok(PlanFigures.Of(PlanDocuments.Of(state)))
            : Problems.NotFound($"The agency {agency} has no revision {number}.");
    }
}
