using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using NodaTime;
using NodaTime.Text;

namespace HhcEvents.Cli.Terminal;

/// <summary>Arguments and options that several commands take.</summary>
internal static class Arguments
{
    public static Argument<string> Agency() =>
        new("AGENCY") { Description = "An agency's JSON file, or - for standard input." };

    public static Option<double> Seconds(double byDefault = 10) =>
        Number("--seconds", "How long to search.", 0.001, 86_400, byDefault);

    public static Option<int> Seed() => Number("--seed", "Where chance starts.", 0, int.MaxValue, 1);

    public static Option<T> Number<T>(string name, string description, T least, T most, T byDefault)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            DefaultValueFactory = _ => byDefault,
            CustomParser = result => Parse(result, name, least, most) ?? byDefault,
        };

    public static Option<T?> OptionalNumber<T>(string name, string description, T least, T most)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            CustomParser = result => Parse(result, name, least, most),
        };

    public static Option<LocalDate?> Date(string name, string description) => new(name)
    {
        Description = description,
        CustomParser = result =>
        {
            var text = result.Tokens[^1].Value;
            if (LocalDatePattern.Iso.Parse(text).TryGetValue(default, out var date))
            {
                return date;
            }

            result.AddError($"{name} must be a date such as 2027-01-11, not \"{text}\".");
            return null;
        },
    };

    private static T? Parse<T>(ArgumentResult result, string name, T least, T most)
        where T : struct, INumber<T>
    {
        var text = result.Tokens[^1].Value;
        if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= least
            && value <= most)
        {
            return value;
        }

        var kind = typeof(T) == typeof(double) ? "a number" : "a whole number";
        result.AddError($"{name} must be {kind} from {least} to {most}, not \"{text}\".");
        return null;
    }
}
