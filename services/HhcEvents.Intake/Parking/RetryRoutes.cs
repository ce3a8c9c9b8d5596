using HhcEvents.Hosting.Access;
using HhcEvents.Hosting.Http;
using HhcEvents.Hosting.Messaging;
using HhcEvents.Hosting.Storage;
using Marten;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HhcEvents.Intake.Parking;

/// <summary>A parked message goes to the back of its inbox as it first came, in the name of its first sender.</summary>
internal static class RetryRoutes
{
    public static void Map(IEndpointRouteBuilder routes) =>
        routes.MapPost($"{AgencyIds.Route}/parked/{{key}}/retry", Retry).Allow(Roles.Admin);

    private static async Task<IResult> Retry(
        string agency, string key, IDocumentStore store, ITransport transport, CancellationToken cancel)
    {
        await using var session = store.QuerySession();
        if (!OutcomeKey.IsGenuine(agency, key)
            || await session.LoadAsync<Receipt>(key, cancel) is not { Parked: { } parked, Body: { } body } receipt)
        {
            return Problems.NotFound("No message is parked under that key.");
        }

        await transport.Send(
            new Delivery(agency, parked.Kind, body, receipt.Cause.SentBy!) { Nurse = parked.Nurse }, cancel);
        return Results.Accepted(OutcomeKey.Location(agency, key));
    }
}
