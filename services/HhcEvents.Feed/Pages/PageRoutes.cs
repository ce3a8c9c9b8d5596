using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HhcEvents.Feed.Pages;

/// <summary>The pages hold no data, and need no token. They take one from the link and use the public API.</summary>
internal static class PageRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", () => Embedded("index.html", "text/html")).AllowAnonymous();
        routes.MapGet("/revisions.js", () => Embedded("revisions.js", "text/javascript")).AllowAnonymous();
    }

    private static IResult Embedded(string name, string type) =>
        Results.Stream(typeof(PageRoutes).Assembly.GetManifestResourceStream(name)!, $"{type}; charset=utf-8");
}
