namespace HhcEvents.Benchmarks.Services;

/// <summary>From an event published on the broker to the last of its route updates received, one event at a time.</summary>
internal static class LatencySuite
{
    public static void Run(Bench bench) => Installation.Use(async installation =>
    {
        var state = await installation.Plan(bench.File("agencies", "city.json"), "city");
        var events = new UsualDay(state, seed: 1).After(10).Disruptions(bench.Scaled(600));
        await using var stopwatches = await Stopwatches.Connect(installation.Broker);
        foreach (var incoming in events)
        {
            await stopwatches.Send("city", incoming);
            await stopwatches.Drain();
            await Task.Delay(30);
        }

        var routed = stopwatches.Laps.Where(lap => lap.LastRoute is not null).ToList();
        Bench.Header("events that changed a route", "count", "median ms", "p95 ms", "longest ms");
        foreach (var laps in routed.GroupBy(lap => $"`{lap.Type}`").Concat(routed.GroupBy(_ => "all")))
        {
            Bench.Row([laps.Key, $"{laps.Count()}", .. Stopwatches.Spread(laps.Select(lap => lap.LastRoute))]);
        }
    });
}
