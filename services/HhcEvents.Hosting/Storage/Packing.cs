using System.IO.Compression;
using System.Text.Json;
using HhcEvents.Contracts.Json;

namespace HhcEvents.Hosting.Storage;

/// <summary>Gzipped JSON, for large values that no query looks into.</summary>
internal static class Packing
{
    public static byte[] Pack<T>(T value)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            JsonSerializer.Serialize(gzip, value, ContractJson.Options);
        }

        return packed.ToArray();
    }

    public static T Unpack<T>(byte[] packed)
    {
        using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<T>(gzip, ContractJson.Options)!;
    }
}
