using System.Text.Encodings.Web;
using System.Text.Json;
using HhcEvents.Contracts.Json;

namespace HhcEvents.Cli.Terminal;

/// <summary>Writes results to standard output.</summary>
internal static class Output
{
    // This never lands in a web page, so "+01:00" and "Zoë" can stay readable.
    private static readonly JsonSerializerOptions Compact = new(ContractJson.Options)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly JsonSerializerOptions Indented = new(Compact) { WriteIndented = true };

    public static void Json<T>(T value) => Write(value, Indented);

    /// <summary>One line of JSON Lines, flushed.</summary>
    public static void JsonLine<T>(T value) => Write(value, Compact);

    private static void Write<T>(T value, JsonSerializerOptions options)
    {
        using var output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, value, options);
        output.Write("\n"u8);
        output.Flush();
    }
}
