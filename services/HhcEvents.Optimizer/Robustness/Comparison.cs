namespace HhcEvents.Optimizer.Robustness;

/// <summary>What a simulation found. The first policy is the one that the others are held against.</summary>
internal sealed record Comparison(
    string Agency, int Weeks, int Plans, int Seed, Hazards Hazards, IReadOnlyList<Standing> Policies);

/// <param name="Figures">By <see cref="Figure.Name"/>.</param>
/// <param name="Differences">This policy less the first, in the same weeks. The first has none.</param>
/// <param name="Events">How many the planner decided.</param>
/// <param name="Faults">Why any of them was rejected, or had its plan salvaged.</param>
internal sealed record Standing(
    string Name,
    IReadOnlyDictionary<string, Estimate> Figures,
    IReadOnlyDictionary<string, Estimate>? Differences,
    int Events,
    IReadOnlyList<string> Faults);
