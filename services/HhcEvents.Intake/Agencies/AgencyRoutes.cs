using HhcEvents.Contracts.Events;
using HhcEvents.Domain.Agencies;
using HhcEvents.Domain.Text;
using HhcEvents.Hosting.Access;
using HhcEvents.Hosting.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HhcEvents.Intake.Agencies;

internal static class AgencyRoutes
{
    public static void Map(IEndpointRouteBuilder routes) => routes.MapPut(AgencyIds.Route, Put).Allow(Roles.Admin);

    private static async Task<IResult> Put(
        string agency, HttpRequest request, Caller caller, Reception reception, CancellationToken cancel)
    {
        var reading = AgencyReader.Read(await request.ReadBytes(RequestBodies.MaxAgencyBytes));
        return reading.Document switch
        {
            null => Problems.Invalid(reading.Errors),
            { Id: var id } when id != agency =>
                Problems.Invalid([new InputError("id", $"is {id}, but the URL names {agency}")]),
            var document =>
                Results.Accepted(await reception.Accept(document, caller.Signature, cancel), Outcome.Pending),
        };
    }
}
