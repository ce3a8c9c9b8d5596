using NodaTime;

namespace HhcEvents.Contracts.Events;

/// <summary>Puts a study's answer into effect, all at once. Whoever it does not name stays as they are.</summary>
public sealed record CapacityDecided : EventData
{
    /// <summary>Ids of the agency's candidates.</summary>
    public IReadOnlyList<string> Hire { get; init; } = [];

    /// <summary>The first day that those hired work. By default, today.</summary>
    public LocalDate? From { get; init; }

    /// <summary>Their last day. Without it, they stay.</summary>
    public LocalDate? Until { get; init; }

    public IReadOnlyList<Membership> Districts { get; init; } = [];

    public IReadOnlyList<Membership> Offices { get; init; } = [];
}

/// <summary>Who belongs to a district or an office.</summary>
public sealed record Membership(string Id)
{
    public IReadOnlyList<string> Patients { get; init; } = [];

    public IReadOnlyList<string> Caregivers { get; init; } = [];
}
