using NodaTime;

namespace HhcEvents.Contracts.Agencies;

public enum TravelMode
{
    Car,
    Bicycle,
    Foot,
}

/// <summary>How many times as long as by car a trip takes.</summary>
public sealed record ModeFactors
{
    public double Bicycle { get; init; } = 2;

    public double Foot { get; init; } = 6;
}

/// <summary>A trip by car that ends in these hours takes <see cref="Factor"/> times as long.</summary>
public sealed record SlowHours
{
    public required LocalTime From { get; init; }

    public required LocalTime Until { get; init; }

    public required double Factor { get; init; }

    /// <summary>Every day by default.</summary>
    public IReadOnlyList<IsoDayOfWeek>? Days { get; init; }
}
