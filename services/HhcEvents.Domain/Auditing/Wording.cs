using HhcEvents.Contracts.Agencies;

namespace HhcEvents.Domain.Auditing;

/// <summary>Phrases that violations and reasons have in common.</summary>
internal static class Wording
{
    public static string Skills(StaffSlot need) =>
        (need.Exact ? "exactly " : "") + string.Join(" and ", need.AlsoNeeds.Prepend(need.Skill));

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
