using NodaTime;

namespace HhcEvents.Contracts.Plans;

/// <summary>One line of a plan's history: why it changed, how, and at what cost.</summary>
public sealed record RevisionSummary
{
    public required string Agency { get; init; }

    public required int Revision { get; init; }

    public required OffsetDateTime AsOf { get; init; }

    public required RevisionCause Cause { get; init; }

    /// <summary>What happened, what was done, who is affected and what it cost, in plain words.</summary>
    public required string Explanation { get; init; }

    /// <summary>The first plan lists only its unserved visits.</summary>
    public required IReadOnlyList<VisitChange> Changes { get; init; }

    /// <summary>The caregivers who are sent a revised route.</summary>
    public required IReadOnlyList<string> Affected { get; init; }

    public required double Cost { get; init; }

    public required double CostChange { get; init; }

    /// <summary>How many visits the revised plan leaves unserved.</summary>
    public required int Unserved { get; init; }
}

/// <param name="Type">An event's type, or one of the constants here.</param>
public sealed record RevisionCause(string Type, string? Source = null, string? Id = null, string? SentBy = null)
{
    public const string Configured = "hhc.agency.configured.v1";
    public const string TimePassed = "hhc.time.passed.v1";
    public const string Improved = "hhc.plan.improved.v1";
}

public sealed record VisitChange(
    ChangeKind Kind, string Visit, string Patient, int? Slot = null, Placement? Before = null, Placement? After = null);

public sealed record Placement(string Caregiver, LocalDate Date, OffsetDateTime Start);

public enum ChangeKind
{
    Added,
    Removed,

    /// <summary>Same caregiver and day, another start.</summary>
    Retimed,

    /// <summary>Same day, another caregiver.</summary>
    Reassigned,
    MovedDay,
    Unserved,
}
