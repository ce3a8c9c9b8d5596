using HhcEvents.Contracts.Plans;
using NodaTime;

namespace HhcEvents.Contracts.Events;

/// <summary>Names a stop by <see cref="Visit"/> and <see cref="Slot"/>, or by patient and caregiver.</summary>
public abstract record StopEventData : EventData
{
    public string? Visit { get; init; }

    public int? Slot { get; init; }

    public string? Patient { get; init; }

    public string? Caregiver { get; init; }
}

/// <summary>A clock-in, by default at the event's time.</summary>
public sealed record VisitStarted(OffsetDateTime? Start = null) : StopEventData;

public sealed record VisitDelayed(OffsetDateTime ExpectedEnd) : StopEventData;

/// <summary>Without a start, the stop keeps the one that it has.</summary>
public sealed record VisitCompleted(OffsetDateTime End, OffsetDateTime? Start = null) : StopEventData;

/// <summary>The visit is no longer due, and is not made up on another day.</summary>
public sealed record VisitCancelled : StopEventData;

/// <summary>A dispatcher's move. It is refused if it breaks a rule or leaves another visit unserved.</summary>
public sealed record VisitMoved : StopEventData
{
    /// <summary>The caregiver who takes the slot.</summary>
    public string? To { get; init; }

    /// <summary>The visit's new start.</summary>
    public OffsetDateTime? Start { get; init; }

    /// <summary>In place of a start: the visit that this one is to follow on the route.</summary>
    public string? After { get; init; }

    /// <summary>Pins what the move sets, so that no repair undoes it.</summary>
    public bool Pin { get; init; } = true;
}

/// <summary>Fixes a visit's caregiver, its start or both as they are planned now.</summary>
public sealed record VisitPinned(PinKind Pin = PinKind.Both) : StopEventData;

public sealed record VisitUnpinned(PinKind Pin = PinKind.Both) : StopEventData;
