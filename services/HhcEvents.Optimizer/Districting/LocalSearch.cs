using HhcEvents.Optimizer.Scenarios;
using HhcEvents.Optimizer.Search;

namespace HhcEvents.Optimizer.Districting;

/// <summary>Improves a layout by racing it against some of its <see cref="Changes"/>, again and again.</summary>
internal sealed class LocalSearch(Router router)
{
    private const int Challengers = 12;

    private readonly Dice _dice = new(router.Allowance.NextSeed());

    /// <param name="until">The share of the effort by which to be done.</param>
    public Trial Run(Trial best, double until)
    {
        // Enough to mend the routes around one change. More races with less each would only pick the lucky.
        var steps = 100 + (best.Routings[0].Routes.Sum(route => route.Stops.Length) / 2.0);
        while (until - router.Allowance.Done is > 0.01 and var left
            && new Changes(best, _dice).Draw(Challengers) is [_, ..] changes)
        {
            var share = steps / router.Allowance.Steps(1, Race.Routings(changes.Count + 1, best.Sample.Count));
            best = Race.Run(router, best, changes, Math.Min(left, share))[0];
        }

        return best;
    }
}
