using System.Globalization;

namespace HhcEvents.Optimizer.Search;

/// <summary>A search parameter that the environment can override while it is being tuned.</summary>
internal static class Knob
{
    public static double Of(string name, double usual) =>
        Environment.GetEnvironmentVariable("K_" + name) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : usual;
}
