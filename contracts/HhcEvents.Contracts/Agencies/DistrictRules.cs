namespace HhcEvents.Contracts.Agencies;

/// <summary>What a study of districts must respect. It has no effect on plans.</summary>
public sealed record DistrictRules
{
    public int MinDistricts { get; init; } = 2;

    public int MaxDistricts { get; init; } = 8;

    /// <summary>
    /// No district has fewer patients than this share of the districts' mean, unless the units leave no other way.
    /// </summary>
    public double SmallestShare { get; init; } = 0.5;

    /// <summary>Groups the patients into this many units by k-means. Without it, postcodes are the units.</summary>
    public int? Units { get; init; }

    /// <summary>Each entry lists postcodes or locations of which no two may share a district.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Incompatible { get; init; } = [];

    /// <summary>
    /// Two units of a district are far from each other beyond this. By default, the median over all pairs.
    /// </summary>
    public double? NeighbourMinutes { get; init; }

    /// <summary>For each minute beyond <see cref="NeighbourMinutes"/>, in each direction.</summary>
    public double FarPerMinute { get; init; } = 1;
}
