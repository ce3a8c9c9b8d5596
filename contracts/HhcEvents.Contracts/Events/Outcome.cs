namespace HhcEvents.Contracts.Events;

/// <summary>What became of an event, or of an agency that was put.</summary>
public sealed record Outcome(OutcomeStatus Status, int? Revision = null, string? Reason = null)
{
    public static Outcome Pending { get; } = new(OutcomeStatus.Pending);

    public static Outcome Applied(int revision) => new(OutcomeStatus.Applied, revision);

    public static Outcome Rejected(string reason) => new(OutcomeStatus.Rejected, Reason: reason);
}

public enum OutcomeStatus
{
    Pending,
    Applied,
    Rejected,
}
