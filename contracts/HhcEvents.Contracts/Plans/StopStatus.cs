namespace HhcEvents.Contracts.Plans;

/// <summary>What has been reported of a stop.</summary>
public enum StopStatus
{
    Planned,
    Started,
    Delayed,
    Completed,
}
