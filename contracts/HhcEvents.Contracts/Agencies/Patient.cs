namespace HhcEvents.Contracts.Agencies;

public sealed record Patient
{
    public required string Id { get; init; }

    public string? Name { get; init; }

    public string? Phone { get; init; }

    public required string Location { get; init; }

    /// <summary>Only routes of this office visit the patient.</summary>
    public string? Office { get; init; }

    public string? District { get; init; }

    public IReadOnlyList<Care> Care { get; init; } = [];

    /// <summary>The chance of each class, for a patient who is not yet assessed.</summary>
    public IReadOnlyDictionary<string, double>? PossibleClasses { get; init; }

    /// <summary>The most own caregivers in a week.</summary>
    public int? MaxCaregivers { get; init; }

    /// <summary>The most own caregivers in a week who fill the slots that ask for each skill.</summary>
    public IReadOnlyDictionary<string, int>? MaxCaregiversBySkill { get; init; }

    /// <summary>Caregivers whom the patient knows from before the first plan.</summary>
    public IReadOnlyList<string> KnownCaregivers { get; init; } = [];

    public IReadOnlyList<string> Preferred { get; init; } = [];

    public IReadOnlyList<string> Excluded { get; init; } = [];
}

/// <summary>The care that an assessment into this class prescribes.</summary>
public sealed record CareClass
{
    public required string Id { get; init; }

    public required IReadOnlyList<Care> Care { get; init; }
}
