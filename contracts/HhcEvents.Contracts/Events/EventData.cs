namespace HhcEvents.Contracts.Events;

/// <summary>The <c>data</c> of a CloudEvent that the planner takes. <see cref="EventTypes"/> names each kind.</summary>
public abstract record EventData
{
    /// <summary>Free text for people. It is kept in the directory, and never with the plan.</summary>
    public string? Note { get; init; }
}

/// <summary>Mirrors a record of another system.</summary>
public abstract record VersionedEventData : EventData
{
    /// <summary>Rises with each change to that record. An event with the same or a lower version changes nothing.</summary>
    public long? Version { get; init; }
}
