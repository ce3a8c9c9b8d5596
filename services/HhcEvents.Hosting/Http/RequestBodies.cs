using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace HhcEvents.Hosting.Http;

internal static class RequestBodies
{
    /// <summary>One event or one batch. It is also the limit of every route that sets none.</summary>
    public const int MaxEventBytes = 1 << 20;

    /// <summary>Room for the travel matrix of 4,000 places.</summary>
    public const int MaxAgencyBytes = 128 << 20;

    /// <summary>The server answers 413 to a longer body, without reading it all.</summary>
    public static async Task<byte[]> ReadBytes(this HttpRequest request, int limit)
    {
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit;
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return body.ToArray();
    }
}
