using System.Buffers.Text;
using System.Security.Cryptography;
using HhcEvents.Hosting;
using HhcEvents.Hosting.Access;
using HhcEvents.Hosting.Http;
using HhcEvents.Hosting.Storage;
using HhcEvents.Intake.Access;
using Marten;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HhcEvents.Intake.Calendars;

/// <summary>A calendar app sends no token, so the link is the secret. A caregiver has one at most.</summary>
internal static class CalendarLinkRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost($"{AgencyIds.Route}/caregivers/{{id}}/calendar", Issue).Allow(Roles.Staff);
        routes.MapDelete($"{AgencyIds.Route}/caregivers/{{id}}/calendar", Revoke).Allow(Roles.Staff);
    }

    private static async Task<IResult> Issue(
        string agency, bool? details, HttpRequest request, Caller caller, AgencyStreams streams, IDocumentStore store,
        Settings settings, CancellationToken cancel)
    {
        var caregiver = request.Caregiver();
        if (await OwnCaregiver.Refusal(agency, caregiver, caller, streams, cancel) is { } refusal)
        {
            return refusal;
        }

        var secret = Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        await Replace(
            store,
            agency,
            caregiver,
            [new(IntegrationRecords.Key(secret), agency, caregiver, details == true)],
            cancel);
        var url = $"{request.Origin(settings)}/calendars/{secret}.ics";
        return Results.Created(url, new { Url = url });
    }

    private static async Task<IResult> Revoke(
        string agency, HttpRequest request, Caller caller, IDocumentStore store, CancellationToken cancel)
    {
        if (!caller.MaySee(request.Caregiver()))
        {
            return OwnCaregiver.NotTheirs;
        }

        await Replace(store, agency, request.Caregiver(), [], cancel);
        return Results.NoContent();
    }

    private static async Task Replace(
        IDocumentStore store, string agency, string caregiver, CalendarLink[] links, CancellationToken cancel)
    {
        await using var session = store.LightweightSession();
        session.DeleteWhere<CalendarLink>(link => link.Agency == agency && link.Caregiver == caregiver);
        session.Store(links);
        await session.SaveChangesAsync(cancel);
    }
}
