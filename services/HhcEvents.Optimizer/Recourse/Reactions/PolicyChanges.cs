using System.Text.Json;
using System.Text.Json.Nodes;
using HhcEvents.Contracts.Agencies;
using HhcEvents.Contracts.Events;
using HhcEvents.Contracts.Json;
using HhcEvents.Domain.Facts;
using HhcEvents.Domain.Text;
using HhcEvents.Optimizer.Recourse.Repairs;

namespace HhcEvents.Optimizer.Recourse.Reactions;

internal static class PolicyChanges
{
    public static Refusal? Apply(Draft draft, PolicyChanged data)
    {
        if (data.Policy.ValueKind != JsonValueKind.Object)
        {
            return new("data.policy: expected an object, in { }");
        }

        List<InputError> errors = [];
        var policy = Patched(draft.Agency.Policy, data.Policy, errors);
        var refusal = errors.Count > 0
            ? new(InputError.Describe(errors.Select(error => error with { Path = $"data.policy.{error.Path}" })))
            : Checks.Check(Checks.Bare(draft) with { Policy = policy! }, "policy", "data.policy");
        if (refusal is not null)
        {
            return refusal;
        }

        draft.Record(new PolicyAmended(policy!));
        var fields = data.Policy.EnumerateObject().Select(field => field.Name).DefaultIfEmpty("nothing");
        draft.Tell($"The policy has changed in {string.Join(", ", fields)}.");
        draft.RepairAndRetry(draft.Approach.Remedies, draft.Efforts.Repair);
        return null;
    }

    /// <summary>Adds what is wrong with the patch's shape to <paramref name="errors"/>. Values are not checked.</summary>
    public static Policy? Patched(Policy policy, JsonElement patch, List<InputError> errors)
    {
        var patched = Patch(JsonSerializer.SerializeToNode(policy, ContractJson.Options), patch);
        return StrictJson.Read<Policy>(JsonSerializer.SerializeToUtf8Bytes(patched), errors);
    }

    // RFC 7396: objects merge, null restores the default, and anything else replaces.
    private static JsonNode? Patch(JsonNode? target, JsonElement patch)
    {
        if (patch.ValueKind != JsonValueKind.Object)
        {
            return JsonSerializer.SerializeToNode(patch);
        }

        var merged = target?.DeepClone() as JsonObject ?? [];
        foreach (var field in patch.EnumerateObject())
        {
            var value = Patch(merged[field.Name], field.Value);
            merged.Remove(field.Name);
            if (value is not null)
            {
                merged[field.Name] = value;
            }
        }

        return merged;
    }
}
