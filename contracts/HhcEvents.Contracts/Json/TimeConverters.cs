using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;
using NodaTime.Text;

namespace HhcEvents.Contracts.Json;

internal abstract class TextConverter<T>(string expected) : JsonConverter<T>
    where T : struct
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var text = reader.TokenType == JsonTokenType.String ? reader.GetString() : null;
        return text is null
            ? throw new JsonException($"expected {expected}")
            : Parse(text) ?? throw new JsonException($"\"{text}\" is not {expected}");
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(Format(value));

    protected static T? ValueOf(ParseResult<T> result) => result.Success ? result.Value : null;

    protected abstract T? Parse(string text);

    protected abstract string Format(T value);
}

internal sealed class DateConverter() : TextConverter<LocalDate>("a date such as \"2027-01-11\"")
{
    protected override LocalDate? Parse(string text) => ValueOf(LocalDatePattern.Iso.Parse(text));

    protected override string Format(LocalDate value) => LocalDatePattern.Iso.Format(value);
}

internal sealed class TimeOfDayConverter() : TextConverter<LocalTime>("a time of day such as \"08:30\"")
{
    private static readonly LocalTimePattern Written = LocalTimePattern.CreateWithInvariantCulture("HH:mm");
    private static readonly LocalTimePattern Typed = LocalTimePattern.CreateWithInvariantCulture("H:mm");

    protected override LocalTime? Parse(string text) => text == "24:00" ? LocalTime.Midnight : ValueOf(Typed.Parse(text));

    protected override string Format(LocalTime value) => Written.Format(value);
}

internal sealed class InstantConverter()
    : TextConverter<OffsetDateTime>("an instant with an offset, such as \"2027-01-11T09:30:00+01:00\"")
{
    private static readonly OffsetDateTimePattern WithoutColon =
        OffsetDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm:ss;FFFFFFFFFo<+HHmm>");

    // Scripts and databases also write a space for the T, and an offset such as +0100.
    protected override OffsetDateTime? Parse(string text)
    {
        var joined = text.ToUpperInvariant().Replace(' ', 'T');
        return ValueOf(OffsetDateTimePattern.Rfc3339.Parse(joined)) ?? ValueOf(WithoutColon.Parse(joined));
    }

    protected override string Format(OffsetDateTime value) => OffsetDateTimePattern.Rfc3339.Format(value);
}

internal sealed class WeekdayConverter() : TextConverter<IsoDayOfWeek>("a weekday from \"mon\" to \"sun\"")
{
    private static readonly string[] Names = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    protected override IsoDayOfWeek? Parse(string text) =>
        Array.IndexOf(Names, text) is >= 0 and var index ? (IsoDayOfWeek)(index + 1) : null;

    protected override string Format(IsoDayOfWeek value) => Names[(int)value - 1];
}
