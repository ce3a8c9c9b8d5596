using System.Text.Json;
using HhcEvents.Contracts.Events;
using NodaTime;

namespace HhcEvents.Contracts.Studies;

public enum StudyKind
{
    Staff,
    Districts,
    Offices,
}

/// <summary>A capacity decision for some days, and what it is expected to cost. Costs are for those days.</summary>
public sealed record StudyReport
{
    public required StudyKind Kind { get; init; }

    public required string Agency { get; init; }

    public required LocalDate From { get; init; }

    public required LocalDate Until { get; init; }

    /// <summary>The answer in sentences.</summary>
    public IReadOnlyList<string> Summary { get; init; } = [];

    /// <summary>The <c>data</c> of the event that applies the answer.</summary>
    public required CapacityDecided Decision { get; init; }

    /// <summary>How many scenarios the decision was made on.</summary>
    public required int Scenarios { get; init; }

    /// <summary>How many other scenarios every cost in this report was measured on.</summary>
    public required int FreshScenarios { get; init; }

    public required CostEstimate Cost { get; init; }

    public required IReadOnlyList<Alternative> Alternatives { get; init; }

    public required Stability Stability { get; init; }

    /// <summary>Why visits stay unserved even so.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>A GeoJSON feature collection with the outline of each district or office's area.</summary>
    public JsonElement? GeoJson { get; init; }

    /// <summary>An SVG document: the cost curve, or the map.</summary>
    public string Picture { get; init; } = "";
}

/// <param name="Expected">Hiring, far units and routing together.</param>
/// <param name="Routing">The expected cost of the plan: travel, timing, overtime, cover and the rest.</param>
/// <param name="Deviation">The standard deviation between scenarios.</param>
/// <param name="Low">A tenth of the scenarios cost less.</param>
/// <param name="High">A tenth of the scenarios cost more.</param>
public sealed record CostEstimate(
    double Expected, double Hiring, double FarUnits, double Routing, double Deviation, double Low, double High,
    double UnservedVisits);

/// <summary>Another decision, measured on the same scenarios with the same effort.</summary>
/// <param name="Saving">What the answer saves over it. Negative when the alternative came out cheaper.</param>
/// <param name="SavingError">The standard error of <paramref name="Saving"/>.</param>
public sealed record Alternative(
    AlternativeKind Kind, IReadOnlyList<string> Hire, CostEstimate Cost, double Saving, double SavingError);

public enum AlternativeKind
{
    NobodyHired,
    OneFewer,
    OneMore,

    /// <summary>The hires that are best if the week is exactly the average one.</summary>
    AverageWeek,
    DistanceAlone,
    NearestOffice,

    /// <summary>The same staff, of whom anybody may visit anybody. It shows what the borders cost.</summary>
    NoBorders,
}

/// <summary>How the answer fares over samples that are drawn again from the fresh scenarios.</summary>
/// <param name="Variation">The standard deviation of the samples' costs over their mean.</param>
/// <param name="Agreement">The share of the samples in which no rival decision is cheaper.</param>
public sealed record Stability(int Samples, double Variation, double Agreement);
