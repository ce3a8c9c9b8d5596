using HhcEvents.Hosting.Access;
using HhcEvents.Hosting.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HhcEvents.Intake.Access;

/// <summary>An agency's own tokens. One for all agencies comes only from <c>hhc token</c>.</summary>
internal static class TokenRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        var tokens = routes.MapGroup($"{AgencyIds.Route}/tokens");
        tokens.MapGet("", List).Allow(Roles.Admin);
        tokens.MapPost("", Issue).Allow(Roles.Admin);
        tokens.MapDelete("/{id}", Revoke).Allow(Roles.Admin);
    }

    private static async Task<IResult> List(string agency, Tokens tokens, CancellationToken cancel) =>
        Results.Ok(new { Tokens = await tokens.List(agency, cancel) });

    private static async Task<IResult> Issue(string agency, Grant asked, Tokens tokens, CancellationToken cancel)
    {
        var grant = asked with { Agency = agency };
        return grant.Flaw() is { } flaw
            ? Problems.Invalid(flaw)
            : Results.Json(await tokens.Issue(grant, cancel), statusCode: StatusCodes.Status201Created);
    }

    private static async Task<IResult> Revoke(string agency, string id, Tokens tokens, CancellationToken cancel) =>
        await tokens.Revoke(id, agency, cancel)
            ? Results.NoContent()
            : Problems.NotFound("The agency has no such token.");
}
