using HhcEvents.Optimizer.Scenarios;
using HhcEvents.Optimizer.Search;
using HhcEvents.Optimizer.Search.Model;

namespace HhcEvents.Optimizer.Districting;

/// <summary>
/// Improves a layout one change at a time: a unit or a caregiver moves, two swap, or a hire comes or goes.
/// </summary>
internal sealed class LocalSearch(Router router)
{
    private const int Challengers = 12;
    private const int Glances = 6;

    private readonly Dice _dice = new(router.Allowance.NextSeed());

    /// <param name="until">The share of the effort by which to be done.</param>
    public Trial Run(Trial best, double until)
    {
        // Enough to mend the routes around one change. More races with less each would only pick the lucky.
        var steps = 100 + (best.Routings[0].Routes.Sum(route => route.Stops.Length) / 2.0);
        while (until - router.Allowance.Done is > 0.01 and var left && Changes(best) is [_, ..] changes)
        {
            var share = steps / router.Allowance.Steps(1, Race.Routings(changes.Count + 1, best.Sample.Count));
            best = Race.Run(router, best, changes, Math.Min(left, share))[0];
        }

        return best;
    }

    private List<Layout> Changes(Trial best)
    {
        var (layout, territory) = (best.Layout, best.Layout.Territory);
        int[] strained = [.. best.Routings.SelectMany(routing =>
            routing.Strained().Select(stop => territory.UnitOf[routing.Scenario.Errands[stop].Patient]))];
        List<Layout> changes = [];
        var attempts = territory.Caregivers.Length == 0 ? 0 : 20 * Challengers;
        while (attempts-- > 0 && changes.Count < Challengers)
        {
            var unit = strained.Length > 0 && _dice.Chance(0.5) ? _dice.Pick(strained) : _dice.Below(territory.Units);
            var change = _dice.Chance(0.5) ? MoveUnit(layout, unit) : MoveCaregiver(layout, layout.Units[unit]);
            if (change is { IsAllowed: true } && !change.IsSameAs(layout) && !changes.Exists(change.IsSameAs))
            {
                changes.Add(change);
            }
        }

        return changes;
    }

    private Layout? MoveUnit(Layout layout, int unit)
    {
        var territory = layout.Territory;
        var near = Enumerable.Range(0, Glances).Select(_ => _dice.Below(territory.Units))
            .MinBy(other => other == unit ? double.MaxValue : territory.MinutesBetween(unit, other));
        var area = _dice.Chance(0.1) ? _dice.Below(territory.MostAreas) : layout.Units[near];
        var moved = territory.IsFree(unit) ? layout.WithUnit(unit, area) : null;
        return territory.IsFree(near) && _dice.Chance(0.25) ? moved?.WithUnit(near, layout.Units[unit]) : moved;
    }

    private Layout? MoveCaregiver(Layout layout, int area)
    {
        var members = layout.Territory.Caregivers;
        var (who, other) = (_dice.Below(members.Length), _dice.Below(members.Length));
        if (!layout.IsHired(who))
        {
            area = members[who].HomeUnit != Limits.None ? layout.Units[members[who].HomeUnit] : area;
            var hired = layout.WithCaregiver(who, area);
            return members[other].IsCandidate && layout.Caregivers[other] == area
                ? hired.WithCaregiver(other, Limits.None)
                : hired;
        }

        if (members[who].IsCandidate && _dice.Chance(0.5))
        {
            return layout.WithCaregiver(who, Limits.None);
        }

        var moved = members[who].IsFree ? layout.WithCaregiver(who, area) : null;
        return members[other].IsFree && layout.Caregivers[other] == area
            ? moved?.WithCaregiver(other, layout.Caregivers[who])
            : moved;
    }
}
