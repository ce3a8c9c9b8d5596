using System.Text.Json;
using HhcEvents.Cli.Terminal;
using HhcEvents.Contracts.Agencies;
using HhcEvents.Domain.Agencies;
using HhcEvents.Domain.Text;
using HhcEvents.Optimizer.Recourse.Reactions;
using HhcEvents.Optimizer.Robustness;

namespace HhcEvents.Cli.Simulate;

/// <summary>Reads policies to compare: by name, a merge patch of the agency's own.</summary>
internal static class PolicyFile
{
    private const int LongestName = 40;

    /// <summary>Null means that it has said what is wrong.</summary>
    public static List<Contender>? Read(string path, AgencyDocument agency, List<Contender> others)
    {
        if (Input.ReadBytes(path) is not { } bytes)
        {
            return null;
        }

        List<InputError> errors = [];
        List<Contender> contenders = [];
        var patches = StrictJson.Read<IReadOnlyDictionary<string, JsonElement>>(bytes, errors);
        foreach (var (name, patch) in patches ?? new Dictionary<string, JsonElement>())
        {
            var faults = NameFaults(name, others);
            if (Patched(agency, patch, faults) is { } policy)
            {
                contenders.Add(new(name, policy));
            }

            errors.AddRange(faults.Select(fault => fault with { Path = $"{name}.{fault.Path}".TrimEnd('.') }));
        }

        Input.Report(path, errors);
        return errors.Count == 0 ? contenders : null;
    }

    private static List<InputError> NameFaults(string name, List<Contender> others) =>
        others.Exists(other => other.Name == name) ? [new("", "this name is taken by a policy that is compared anyway")]
        : name.Length is 0 or > LongestName || name.Any(letter => char.IsControl(letter) || letter >= '\uFFFE')
            ? [new("", $"a name has 1 to {LongestName} printable characters")]
        : [];

    private static Policy? Patched(AgencyDocument agency, JsonElement patch, List<InputError> faults)
    {
        if (patch.ValueKind != JsonValueKind.Object)
        {
            faults.Add(new("", "expected the fields of a policy, in { }"));
            return null;
        }

        var policy = PolicyChanges.Patched(agency.Policy, patch, faults);
        var broken = policy is null ? [] : AgencyRules.Check(agency with { Policy = policy });
        faults.AddRange(broken.Select(fault => fault with { Path = fault.Path.Replace("policy.", "") }));
        return policy;
    }
}
