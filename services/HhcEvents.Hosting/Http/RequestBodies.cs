using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace HhcEvents.Hosting.Http;

internal static class RequestBodies
{
    /// <summary>One event or one batch. It is also the limit of every route that sets none.</summary>
    public const int MaxEventBytes = 1 << 20;

    /// <summary>Room for the travel matrix of 4,000 places.</summary>
    public const int MaxAgencyBytes = 128 << 20;

    /// <summary>Large bodies take turns, which bounds the memory that they need.</summary>
    private static readonly ConcurrencyLimiter Large = new(new() { PermitLimit = 3, QueueLimit = 100 });

    /// <summary>The server answers 413 to a longer body, without reading it all.</summary>
    public static async Task<byte[]> ReadBytes(this HttpRequest request, int limit)
    {
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit;
        if ((request.ContentLength ?? limit) is var length and > MaxEventBytes && length <= limit)
        {
            var turn = await Large.AcquireAsync(1, request.HttpContext.RequestAborted);
            request.HttpContext.Response.RegisterForDispose(turn);
            if (!turn.IsAcquired)
            {
                throw new BadHttpRequestException("Too many large uploads wait.", StatusCodes.Status429TooManyRequests);
            }
        }

        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return body.ToArray();
    }
}
