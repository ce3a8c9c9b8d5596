namespace HhcEvents.Optimizer.Scenarios;

/// <summary>
/// Finds the best of several layouts without routing them all in every scenario: each heat adds scenarios and drops
/// most entrants. The first entrant runs in every heat, so none wins merely because its routes were searched longer.
/// </summary>
internal static class Race
{
    public static int Routings(int entrants, int scenarios) =>
        Heats(entrants, scenarios).Sum(heat => heat.Size * heat.Field);

    /// <summary>The holder against layouts that begin with its routes.</summary>
    public static Trial[] Run(Router router, Trial holder, IEnumerable<Layout> challengers, double share) =>
        Run(router, [holder, .. challengers.Select(layout => holder with { Layout = layout })], share);

    /// <returns>From best to worst. Only the winner is sure to have routes of its own in every scenario.</returns>
    public static Trial[] Run(Router router, Trial[] entrants, double share)
    {
        var sample = entrants[0].Sample;
        var steps = router.Allowance.Steps(share, Routings(entrants.Length, sample.Count));
        Trial[] trials = [.. entrants.Select(entrant => entrant with { Routings = [.. entrant.Routings] })];
        var ranking = trials;
        foreach (var (size, field) in Heats(entrants.Length, sample.Count))
        {
            Trial[] running =
                [trials[0], .. ranking.Where(trial => !ReferenceEquals(trial, trials[0])).Take(field - 1)];
            var routings = router.Allowance.Each(running.Length * size, (run, seed) =>
            {
                var (trial, scenario) = (running[run / size], run % size);
                return router.Route(
                    sample.Scenarios[scenario], trial.Layout, trial.Routings[scenario], steps, Heat.Low, seed);
            });
            for (var run = 0; run < routings.Length; run++)
            {
                running[run / size].Routings[run % size] = routings[run];
            }

            ranking = [.. running.OrderBy(trial => trial.CostOver(size)), .. ranking.Except(running)];
            if (router.Allowance.Done >= 1 && size < sample.Count)
            {
                return [trials[0], .. ranking.Except([trials[0]])];
            }
        }

        return ranking;
    }

    private static (int Size, int Field)[] Heats(int entrants, int scenarios) =>
    [
        (Math.Min(scenarios, 2), entrants),
        (Math.Min(scenarios, 5), Math.Min(entrants, 2 + (entrants / 5))),
        (scenarios, Math.Min(entrants, 2 + (entrants / 16))),
    ];
}
