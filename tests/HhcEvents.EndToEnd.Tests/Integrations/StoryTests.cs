using System.Net;
using HhcEvents.Connectors.Spreadsheets;
using HhcEvents.Connectors.Spreadsheets.Files;
using Ical.Net;

namespace HhcEvents.EndToEnd.Tests.Integrations;

/// <summary>Against the three services in their own processes, with RabbitMQ between them.</summary>
public sealed class StoryTests(Deployment deployment)
{
    [Fact]
    public async Task A_workbook_a_FHIR_order_and_a_signed_sick_call_change_routes_and_calendars()
    {
        var agency = deployment.NewAgency();
        var workbook = XlsxFile.Write(TableWriter.Write(Connected.Riverside with { Id = agency.Id }));
        await agency.Applied(await agency.Call(HttpMethod.Put, "tables", workbook, XlsxFile.MediaType));
        var (sick, cover) = (await Link("c1"), await Link("c3"));
        var before = await Entries(sick);

        Assert.Equal(HttpStatusCode.OK, (await agency.Deliver(Outsiders.Order())).Status);

        Assert.Equal(2, (await agency.Stops("dressing")).Count);
        Assert.Equal(
            ["Patient Two: dressing", "Patient Two: dressing"],
            (await Entries(sick)).ExceptBy(before.Keys, entry => entry.Key).Select(entry => entry.Value));

        Assert.Contains("You are off today", await agency.Ring("+15155550101", await agency.Pin("c1"), "4", "1"));

        var plan = await agency.Plan();
        Assert.Equal(3, plan.Revision);
        Assert.DoesNotContain(
            plan.Routes, route => route.Caregiver == "c1" && route.Date == TestAgency.Monday && route.Stops.Count > 0);
        var taken = await Entries(cover);
        Assert.Contains("Patient One: insulin", taken.Values);
        Assert.Empty(taken.Keys.Intersect((await Entries(sick)).Keys));

        await agency.Call(HttpMethod.Delete, "caregivers/c3/calendar");
        (await agency.Get(cover)).IsProblem(HttpStatusCode.NotFound);

        async Task<string> Link(string caregiver) =>
            new Uri((await agency.Call(HttpMethod.Post, $"caregivers/{caregiver}/calendar?details=true"))
                .As<string>("url")).AbsolutePath;

        async Task<Dictionary<string, string?>> Entries(string link) =>
            Calendar.Load((await (agency with { Token = null }).Get(link)).Text)!.Events
                .ToDictionary(entry => entry.Uid!, entry => entry.Summary);
    }
}
