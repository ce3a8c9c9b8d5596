using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using HhcEvents.Contracts.Plans;
using HhcEvents.Testing;
using HhcEvents.Testing.Fakes;

namespace HhcEvents.EndToEnd.Tests.Integrations;

/// <summary>What an EHR and Twilio send.</summary>
internal static class Outsiders
{
    public static JsonNode Order(int version = 1, string patient = "p2", string id = "dressing")
    {
        var order = JsonNode.Parse(File.ReadAllText(Checkout.PathOf("docs/examples/fhir/order.json")))!;
        (order["id"], order["meta"]!["versionId"], order["subject"]!["reference"]) =
            (id, $"{version}", $"Patient/{patient}");
        return order;
    }

    public static JsonNode Patient(string id, double lat) => JsonNode.Parse($$"""
        {"resourceType": "Patient", "id": "{{id}}", "name": [{"text": "Newcomer Zoë"}], "address": [{"extension": [{
          "url": "http://hl7.org/fhir/StructureDefinition/geolocation",
          "extension": [{"url": "latitude", "valueDecimal": {{lat}}}, {"url": "longitude", "valueDecimal": -93.6}]}]}]}
        """)!;

    public static Task<Reply> Deliver(this TestAgency agency, JsonNode resource) => agency.Call(
        HttpMethod.Put, $"fhir/{resource["resourceType"]}/{resource["id"]}", TestAgency.Json(resource),
        "application/fhir+json");

    public static async Task<List<StopDocument>> Stops(this TestAgency agency, string care) =>
        [.. (await agency.Plan()).Routes.SelectMany(route => route.Stops).Where(stop => stop.Care == care)];

    public static async Task<string> Pin(this TestAgency agency, string caregiver) =>
        (await agency.Call(HttpMethod.Post, $"caregivers/{caregiver}/pin")).As<string>("pin");

    public static Task<Reply> Webhook(
        this TestAgency agency, string path, Dictionary<string, string> form, string secret = FakeTwilio.AuthToken)
    {
        var url = $"{agency.ServerOf(HttpMethod.Post, path)}{agency.Root}/{path}";
        var body = Encoding.UTF8.GetBytes(
            string.Join('&', form.Select(field => $"{field.Key}={Uri.EscapeDataString(field.Value)}")));
        return (agency with { Token = null }).Call(
            HttpMethod.Post, path, body, "application/x-www-form-urlencoded",
            ("X-Twilio-Signature", FakeTwilio.Sign(url, form, secret)));
    }

    /// <summary>
    /// Calls, and answers each question with the next keys. Every webhook is sent twice, as after a time-out.
    /// </summary>
    /// <returns>What the caller hears last.</returns>
    public static async Task<string> Ring(this TestAgency agency, string from, params string[] keys)
    {
        Dictionary<string, string> form =
            new() { ["CallSid"] = $"CA{Guid.NewGuid():N}", ["From"] = from, ["CallerName"] = "Zoë & Co" };
        var twiml = XElement.Parse((await agency.Webhook("voice", form)).Text);
        foreach (var digits in keys)
        {
            var action = twiml.Element("Gather")?.Attribute("action")!.Value.Split('#')[0];
            Assert.True(action is not null, twiml.Value);
            form["Digits"] = digits;
            await agency.Webhook(action, form);
            twiml = XElement.Parse((await agency.Webhook(action, form)).Text);
        }

        return twiml.Value;
    }
}
