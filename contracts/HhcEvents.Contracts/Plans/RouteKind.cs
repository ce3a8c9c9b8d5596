namespace HhcEvents.Contracts.Plans;

public enum RouteKind
{
    Regular,

    /// <summary>A rostered shift that is kept free for emergencies.</summary>
    Reserve,
    ExtraShift,
    External,
}
