using NodaTime;
using NodaTime.Text;

namespace HhcEvents.Feed.Exports;

/// <summary>A date in a query. <see cref="DateOnly"/> would also take 01/02/2027, and guess the month.</summary>
internal readonly record struct IsoDate(LocalDate Day)
{
    public static bool TryParse(string text, out IsoDate date)
    {
        var isDate = LocalDatePattern.Iso.Parse(text).TryGetValue(default, out var day) && day.Year > 0;
        date = new(day);
        return isDate;
    }
}
