using HhcEvents.Hosting.Access;
using HhcEvents.Hosting.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace HhcEvents.Hosting.Http;

/// <summary>What every request passes through, in every service.</summary>
internal static class Pipeline
{
    public static void UseServicePipeline(this WebApplication app)
    {
        var tokens = app.Services.GetRequiredService<Tokens>();
        app.UseExceptionHandler();
        app.UseStatusCodePages();
        app.Use(AddSecurityHeaders);
        app.Use(AnswerExpectedFailures);
        app.UseRouting();
        app.Use(async (context, next) =>
            await (await Gate.Refusal(context, tokens) is { } refusal ? refusal.ExecuteAsync(context) : next(context)));
    }

    private static Task AddSecurityHeaders(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.ContentSecurityPolicy = "default-src 'self'; frame-ancestors 'none'; base-uri 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "no-referrer";
        return next(context);
    }

    private static async Task AnswerExpectedFailures(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (BadHttpRequestException error) when (!context.Response.HasStarted)
        {
            var detail = $"{error.Message} {error.InnerException?.Message}".TrimEnd();
            await Problems.Of(error.StatusCode, detail).ExecuteAsync(context);
        }
        catch (Exception error) when (Outages.IsOutage(error) && !context.Response.HasStarted)
        {
            context.Response.Headers.RetryAfter = "2";
            const string Detail =
                "The database or the broker does not answer. It is safe to send the same request again.";
            await Problems.Of(StatusCodes.Status503ServiceUnavailable, Detail).ExecuteAsync(context);
        }
    }
}
