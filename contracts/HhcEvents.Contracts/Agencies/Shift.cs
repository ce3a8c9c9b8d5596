using NodaTime;

namespace HhcEvents.Contracts.Agencies;

/// <summary>Working hours. A shift that does not end after its start runs past midnight.</summary>
public sealed record Shift
{
    public required string Id { get; init; }

    public required LocalTime Start { get; init; }

    public required LocalTime End { get; init; }

    public BreakRule? Break { get; init; }
}

/// <summary><see cref="Earliest"/> and <see cref="Latest"/> bound the break's start, inclusively.</summary>
public sealed record BreakRule
{
    public required int Minutes { get; init; }

    public required LocalTime Earliest { get; init; }

    public required LocalTime Latest { get; init; }
}
