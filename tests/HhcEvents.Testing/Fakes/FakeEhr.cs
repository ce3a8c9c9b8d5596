using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;

namespace HhcEvents.Testing.Fakes;

/// <summary>A FHIR server under <c>/r4</c> that searches by <c>_lastUpdated</c>, two resources a page.</summary>
internal sealed class FakeEhr : LoopbackServer
{
    public const string Token = "ehr-secret";

    private const int PageSize = 2;

    private readonly List<JsonNode> _resources = [];
    private DateTimeOffset _clock = new(2027, 1, 10, 0, 0, 0, TimeSpan.Zero);

    public Uri Base => new(Url, "r4");

    /// <summary>The path that links to the next page lead to.</summary>
    public string NextPath { get; set; } = "r4";

    public void Save(JsonNode resource)
    {
        _clock = _clock.AddHours(1);
        resource["meta"] = new JsonObject { ["lastUpdated"] = _clock };
        _resources.RemoveAll(old => (string?)old["id"] == (string?)resource["id"]);
        _resources.Add(resource);
    }

    protected override (int Status, object Body) Answer(HttpListenerRequest request)
    {
        var query = request.QueryString;
        var type = query["_type"] ?? request.Url!.Segments[^1];
        if (request.Headers["Authorization"] != $"Bearer {Token}" || type == "Slot")
        {
            return (type == "Slot" ? 404 : 401, new { resourceType = "OperationOutcome" });
        }

        var since = DateTimeOffset.Parse(query["_lastUpdated"]?[2..] ?? "2000-01-01", CultureInfo.InvariantCulture);
        var skip = int.Parse(query["_skip"] ?? "0", CultureInfo.InvariantCulture);
        var found = _resources.FindAll(
            each => (string?)each["resourceType"] == type && (DateTimeOffset)each["meta"]!["lastUpdated"]! >= since);
        var next = $"{Url}{NextPath}?_type={type}&_skip={skip + PageSize}&_lastUpdated=ge{since.UtcDateTime:s}Z";
        return (200, new
        {
            resourceType = "Bundle",
            type = "searchset",
            link = new[] { new { relation = found.Count > skip + PageSize ? "next" : "self", url = next } },
            entry = found.Skip(skip).Take(PageSize).Select(resource => new { resource }),
        });
    }
}
