using HhcEvents.Contracts.Agencies;
using NodaTime;
using NodaTime.Text;

namespace HhcEvents.Testing;

/// <summary>Times and days as a test spells them: "09:30", "09:00-11:00", "mon wed".</summary>
internal static class Typed
{
    public const string EveryDay = "mon tue wed thu fri sat sun";

    /// <summary>Where the horizon of a built agency starts.</summary>
    public static LocalDate Monday { get; } = new(2027, 1, 11);

    public static LocalTime Time(string text) => LocalTimePattern.CreateWithInvariantCulture("HH:mm").Parse(text).Value;

    public static TimeWindow Window(string text) => new(Time(text[..5]), Time(text[^5..]));

    public static IsoDayOfWeek[] Days(string text) =>
        [.. Words(text).Select(day => (IsoDayOfWeek)(Array.IndexOf(Words(EveryDay), day) + 1))];

    public static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
