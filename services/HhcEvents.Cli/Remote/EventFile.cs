using System.Text;
using System.Text.Json;
using HhcEvents.Cli.Terminal;
using HhcEvents.Domain.Text;

namespace HhcEvents.Cli.Remote;

/// <summary>A file of one event, an array of events, or JSON Lines.</summary>
internal static class EventFile
{
    private static readonly JsonDocumentOptions Typed = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>Null means that it has said what is wrong. A null event is a line that is too long.</summary>
    public static List<byte[]?>? Read(string path)
    {
        if (Input.ReadBytes(path) is not { } bytes)
        {
            return null;
        }

        if (Parse(bytes, out var flaw) is { } whole)
        {
            JsonElement[] events = whole.ValueKind == JsonValueKind.Array ? [.. whole.EnumerateArray()] : [whole];
            return [.. events.Select(each => Encoding.UTF8.GetBytes(each.GetRawText()))];
        }

        // Sent line by line, a document with one slip would raise an alert for each line, and might be applied in part.
        List<byte[]?> lines = [.. JsonLines.Read(new MemoryStream(bytes.ToArray()))];
        var isArray = lines is [{ } first, ..] && first.AsSpan().TrimStart(" \t"u8) is [(byte)'[', ..];
        if (lines.Count == 0 || (!isArray && lines.Exists(line => ParseObject(line) is not null)))
        {
            return lines;
        }

        Input.Report(path, [flaw!]);
        return null;
    }

    public static JsonElement? ParseObject(ReadOnlyMemory<byte> bytes) =>
        Parse(bytes, out _) is { ValueKind: JsonValueKind.Object } found ? found : null;

    private static JsonElement? Parse(ReadOnlyMemory<byte> bytes, out InputError? flaw)
    {
        flaw = TextDecoding.ToUtf8(bytes, out var utf8);
        try
        {
            return flaw is null ? JsonElement.Parse(utf8.Span, Typed) : null;
        }
        catch (JsonException broken)
        {
            flaw = new("", $"not valid JSON at line {broken.LineNumber + 1}, column {broken.BytePositionInLine + 1}");
            return null;
        }
    }
}
