using System.Text.Json;
using HhcEvents.Contracts.Json;
using HhcEvents.Contracts.Plans;

namespace HhcEvents.Benchmarks.Recourse;

/// <summary>Bad Mondays, played against <c>hhc replay</c> by a script that checks every revision.</summary>
internal static class RepairSuite
{
    private const int Seeds = 5;

    private static readonly string[] Agencies = ["town", "city", "region"];

    public static void Run(Bench bench)
    {
        Bench.Header(
            "agency", "events", "median ms", "p95 ms", "others reassigned", "sick cover / external",
                "impossible", "crowded out");
        foreach (var name in Agencies.Where(bench.Wants))
        {
            var played = Enumerable.Range(1, Seeds).Select(seed => Play(bench, name, seed)).ToList();
            var days = played.ConvertAll(day => day.Figures);
            var unserved = played.SelectMany(day => day.Unserved).ToList();
            Bench.Row(
                name,
                $"{days.Sum(day => day.Events)}",
                $"{days.Min(day => day.MedianMs)} to {days.Max(day => day.MedianMs)}",
                $"{days.Min(day => day.P95Ms)} to {days.Max(day => day.P95Ms)}",
                $"{days.Average(day => day.OthersReassignedPerEvent):F2}",
                $"{days.Average(day => day.SickCoverVsExternal):F2}",
                $"{unserved.Count(visit => visit.Impossible)}",
                $"{unserved.Count(visit => !visit.Impossible)}");
            unserved.FindAll(visit => !visit.Impossible)
                .ForEach(visit => Console.Error.WriteLine($"{visit.Visit}: {visit.Reason}"));
        }
    }

    // The script prints only counts, so the planner's answers are copied to a file on their way to it.
    private static (Day Figures, IReadOnlyList<UnservedDocument> Unserved) Play(Bench bench, string name, int seed)
    {
        var answers = bench.Save("answers.jsonl", "");
        var tapped = bench.Save("tapped-hhc", $"#!/bin/sh\n'{Bench.Hhc}' \"$@\" | tee '{answers}'\n");
        Bench.Run("chmod", "+x", tapped);
        var agency = bench.File("agencies", $"{name}.json");
        var figures = bench.Python("play_day.py", agency, "--hhc", tapped, "--seed", $"{seed}", "--seconds", "4");
        using var last = JsonDocument.Parse(File.ReadLines(answers).Last());
        return (
            JsonSerializer.Deserialize<Day>(figures, JsonSerializerOptions.Web)!,
            last.RootElement.GetProperty("plan").Deserialize<PlanDocument>(ContractJson.Options)!.Unserved);
    }

    // The script fails on a broken rule, so a day that was read had none.
    private sealed record Day(
        int Events, int MedianMs, int P95Ms, double OthersReassignedPerEvent, double? SickCoverVsExternal);
}
