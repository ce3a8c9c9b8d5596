namespace HhcEvents.Contracts.Agencies;

/// <summary>How an EHR's orders become care. A code is written <c>code</c> or <c>system|code</c>.</summary>
public sealed record FhirMapping
{
    /// <summary>The skill that each code asks for. Without it, a code is the skill of the same name.</summary>
    public IReadOnlyDictionary<string, string>? Skills { get; init; }

    /// <summary>The class that each code assesses a patient into. Without it, the class of the same name.</summary>
    public IReadOnlyDictionary<string, string>? Classes { get; init; }

    /// <summary>How long a visit lasts whose order does not say. By default, 30.</summary>
    public int? Minutes { get; init; }

    /// <summary>When a visit starts whose order does not say. By default, from 08:00 to 18:00.</summary>
    public TimeWindow? Window { get; init; }
}
