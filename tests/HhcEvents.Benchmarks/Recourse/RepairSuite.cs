using System.Text.Json;

namespace HhcEvents.Benchmarks.Recourse;

/// <summary>Bad Mondays, played against <c>hhc replay</c> by a script that checks every revision.</summary>
internal static class RepairSuite
{
    private const int Seeds = 5;

    private static readonly string[] Agencies = ["town", "city", "region"];

    public static void Run(Bench bench)
    {
        Bench.Header("agency", "events", "median ms", "p95 ms", "others reassigned", "sick cover / external", "unserved at the end");
        foreach (var name in Agencies.Where(bench.Wants))
        {
            var file = bench.File("agencies", $"{name}.json");
            var days = Enumerable.Range(1, Seeds)
                .Select(seed => bench.Python("play_day.py", file, "--hhc", Bench.Hhc, "--seed", $"{seed}", "--seconds", "5"))
                .Select(json => JsonSerializer.Deserialize<Day>(json, JsonSerializerOptions.Web)!)
                .ToList();
            Bench.Row(
                name,
                $"{days.Sum(day => day.Events)}",
                $"{days.Min(day => day.MedianMs)} to {days.Max(day => day.MedianMs)}",
                $"{days.Min(day => day.P95Ms)} to {days.Max(day => day.P95Ms)}",
                $"{days.Average(day => day.OthersReassignedPerEvent):F2}",
                $"{days.Average(day => day.SickCoverVsExternal):F2}",
                $"{days.Sum(day => day.LastUnserved)}");
        }
    }

    // The script fails on a broken rule, so a day that was read had none.
    private sealed record Day(
        int Events, int MedianMs, int P95Ms, double OthersReassignedPerEvent, double? SickCoverVsExternal, int LastUnserved);
}
