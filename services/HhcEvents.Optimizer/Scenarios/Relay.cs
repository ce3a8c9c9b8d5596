namespace HhcEvents.Optimizer.Scenarios;

/// <summary>
/// A race for changes that pay only after a long search, as a hire does once the cover it makes needless is emptied.
/// Routes that are already good would hide such a gain, so every entrant starts from nothing. Its routes are then
/// handed from scenario to scenario, and all its work adds up.
/// </summary>
internal static class Relay
{
    private const int Finalists = 3;

    /// <param name="entrants">The first runs in every heat.</param>
    /// <returns>The winner, and all the entrants from best to worst.</returns>
    public static (Trial Winner, Layout[] Ranking) Run(Router router, Sample sample, Layout[] entrants, double share)
    {
        var allowance = router.Allowance;
        var ranking = Array.ConvertAll(entrants, layout => (Layout: layout, Routing: default(Routing)));
        foreach (var field in (int[])[entrants.Length, Math.Min(entrants.Length, 2 + (entrants.Length / 4))])
        {
            var (running, steps) = (Leading(field), allowance.Steps(0.35 * share, field));
            var routed = allowance.Each(field, (index, seed) => (running[index].Layout, Routing: (Routing?)router.Route(
                sample.Median, running[index].Layout, running[index].Routing, steps, Heat.High, seed)));
            ranking = [.. routed.OrderBy(each => each.Layout.Price + each.Routing!.Cost), .. ranking.Except(running)];
        }

        var finalists = Leading(Finalists);
        var each = allowance.Steps(0.3 * share / sample.Count, finalists.Length);
        var trials = allowance.Each(finalists.Length, (index, seed) =>
        {
            var (layout, latest) = finalists[index];
            var routings = sample.Scenarios.Select(scenario =>
                latest = router.Route(scenario, layout, latest, each, Heat.Low, seed++));
            return new Trial(sample, layout, [.. routings]);
        }).OrderBy(trial => trial.Cost).ToList();
        return (trials[0], [.. trials.Select(trial => trial.Layout).Union(ranking.Select(entrant => entrant.Layout))]);

        (Layout Layout, Routing? Routing)[] Leading(int count) =>
            [.. ranking.OrderBy(entrant => entrant.Layout != entrants[0]).Take(count)];
    }
}
