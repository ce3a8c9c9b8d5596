using System.Text.Json;
using System.Text.Json.Serialization;

namespace HhcEvents.Contracts.Json;

/// <summary>Reads 63.0 and 62.999999999999986 as 63, which is how spreadsheets and scripts often write it.</summary>
internal sealed class WholeNumberConverter : JsonConverter<int>
{
    public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number
        && reader.TryGetDouble(out var number)
        && Math.Round(number) is >= int.MinValue and <= int.MaxValue and var whole
        && Math.Abs(number - whole) < 1e-6
            ? (int)whole
            : throw new JsonException("expected a whole number");

    public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value);
}
