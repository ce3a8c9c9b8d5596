using HhcEvents.Optimizer.Search.Model;
using HhcEvents.Optimizer.Search.State;

namespace HhcEvents.Optimizer.Search;

/// <summary>
/// One step of the search: ruin a part of the solution, recreate it, and keep the result if it is under a threshold
/// that was drawn beforehand. Knowing the threshold lets most bad steps end early. A step allocates nothing.
/// </summary>
internal sealed class Annealer(Workbench bench)
{
    // The chance that a step does each of these, where it can.
    private const double EmptyCover = 0.15;
    private const double RemoveRelatives = 0.2;
    private const double ChangeDays = 0.3;
    private const double WholeRouteShareOfSwaps = 0.3;
    private const double MoveBreak = 0.25;
    private const double Rebase = 0.5;
    private const double StartEagerly = 0.1;
    private const double Blink = 0.05;
    private const double ScanAllRoutes = 0.005;
    private const double MoveWholeCare = 0.8;
    private const double AcrossDaysShareOfWholeCare = 0.7;

    private readonly Problem _problem = bench.Problem;
    private readonly Solution _solution = bench.Solution;
    private readonly Dice _dice = bench.Dice;
    private readonly Seeds _seeds = new(bench.Solution, bench.Dice);

    // Under hard windows most swaps do not fit, and it takes a larger hole to rearrange anything.
    private readonly Mix _mix = Array.Exists(bench.Problem.Nodes, node => node.Closes < Limits.Never)
        ? new(Swap: 0.2, MeanRemoved: 12, LongestString: 8)
        : new(Swap: 0.5, MeanRemoved: 10, LongestString: 5);

    private bool _mayChangeDays;

    /// <summary>Call whenever the solution was changed from outside.</summary>
    /// <param name="stops">The stops around which to search.</param>
    /// <param name="days">The days on which anything may change.</param>
    public void Resume(int[] stops, ulong days)
    {
        bench.Ruin.Days = bench.Recreate.Days = days;
        bench.Gaps.ForgetAll();
        _seeds.Reset(stops, days);
    }

    public void Step(double temperature)
    {
        var before = _solution.Mark();
        var threshold = before.Totals.Steered - (long)(temperature * Math.Log(_dice.Fraction()));
        bench.Gaps.Touched.Clear();
        bench.Appraisal?.NoteStep();
        bench.Insertion.Eager = _dice.Chance(StartEagerly);
        bench.Scan.Blinks = _dice.Chance(Blink);
        bench.Scan.Thorough = _dice.Chance(ScanAllRoutes);
        if (TryRuin(threshold) && bench.Recreate.TryServeAll(threshold) && IsAcceptable(threshold))
        {
            Accept();
        }
        else
        {
            _solution.UndoTo(before);
            bench.Gaps.ForgetTouched();
        }
    }

    private bool TryRuin(long threshold)
    {
        bench.Recreate.Begin();
        bench.Ruin.Begin(partnersGoToo: _dice.Chance(0.5));
        _mayChangeDays = _dice.Chance(ChangeDays);
        var isSwapping = RemoveAround(Seed());
        ShakeRuinedRoutes();

        // The worst lateness may have gone with the removed stops. It is worked out again once the times are right.
        _solution.SetWorstLateness(0);
        var cutoff = threshold - _solution.Totals.UnservedPrice + bench.Recreate.Credit;
        if (!bench.Timetable.TrySettle(cutoff))
        {
            return false;
        }

        if (isSwapping)
        {
            bench.Swap.LayDown(cutoff);
        }

        foreach (var option in bench.Ruin.Options.Items)
        {
            bench.Recreate.AddRuined(option, _mayChangeDays);
        }

        bench.Gaps.NoteEditsSince(0);
        bench.PriceWorstLateness();
        return true;
    }

    private int Seed()
    {
        var unserved = _seeds.PickUnserved();
        if (unserved == Limits.None)
        {
            return _seeds.PickStop();
        }

        bench.Recreate.AddUnserved(_problem.Options[unserved].Series, unserved, mayChangeDay: true);
        return _dice.Pick(_problem.Options[unserved].Nodes);
    }

    /// <returns>Whether the stops of a swap were lifted, and are still to be laid down.</returns>
    private bool RemoveAround(int seed)
    {
        if (_problem.MovesWholeCare && _dice.Chance(MoveWholeCare))
        {
            RemoveWholeCare(seed);
            return false;
        }

        var (route, start) = (_solution.Links[seed].Route, _solution.Links[seed].Start);
        if (route != Limits.None && _dice.Chance(_mix.Swap))
        {
            bench.Ruin.RemoveStrings(seed, _mix.MeanRemoved / 2, _mix.LongestString);
            return _dice.Chance(WholeRouteShareOfSwaps)
                ? bench.Swap.TryLiftWhole(seed, route)
                : bench.Swap.TryLiftEnds(seed, route, cut: start + _dice.Below(2));
        }

        var meanRemoved = _mix.MeanRemoved;
        if (route != Limits.None && _problem.Duties[route].Prices.Length > 0 && _dice.Chance(EmptyCover))
        {
            bench.Ruin.EmptyRoute(route);
            _mayChangeDays = true;
        }
        else if (HasRelatives(_problem.Nodes[seed]) && _dice.Chance(route == Limits.None ? 0.5 : RemoveRelatives))
        {
            bench.Ruin.RemoveRelatives(seed);
            (_mayChangeDays, meanRemoved) = (true, meanRemoved / 3);
        }

        bench.Ruin.RemoveStrings(seed, meanRemoved, _mix.LongestString);
        return false;
    }

    private void RemoveWholeCare(int seed)
    {
        if (_dice.Chance(AcrossDaysShareOfWholeCare))
        {
            bench.Ruin.RemoveStringsAcrossDays(seed, draws: 6, meanRemoved: 3, longest: 3);
        }
        else
        {
            bench.Ruin.RemoveStrings(seed, meanRemoved: 6, longest: 5);
        }

        bench.Ruin.RemoveWholeSeries();
        bench.Recreate.KeepsCareWhole = _mayChangeDays = true;
    }

    private bool HasRelatives(Node stop)
    {
        var option = _problem.Options[stop.Option];
        var arcsWithinTheVisit = 2 * (option.Nodes.Length - 1);
        return stop.Teams.Length > 0
            || _problem.Series[option.Series].Count > 1
            || stop.Earlier.Length + stop.Later.Length > arcsWithinTheVisit;
    }

    private void ShakeRuinedRoutes()
    {
        foreach (var route in bench.Ruin.Routes)
        {
            var duty = _problem.Duties[route];
            if (duty.Break is not null && _dice.Chance(MoveBreak))
            {
                bench.Timetable.MoveBreak(route, _dice);
            }

            if (duty.Bases.Length > 1 && _solution.Loads[route].Stops > 0 && _dice.Chance(Rebase))
            {
                bench.Transplant.Rebase(route);
            }

            if (_problem.WaitingRate != 0)
            {
                _solution.SetWaitingPrice(route, 0);
            }
        }
    }

    private bool IsAcceptable(long threshold)
    {
        bench.PriceWaiting();
        return _solution.Totals.Steered <= threshold;
    }

    private void Accept()
    {
        _solution.Commit();
        for (var index = 0; index < bench.Recreate.Count; index++)
        {
            _seeds.NoteWhetherServed(bench.Recreate.SeriesAt(index));
        }

        bench.KeepIfBest();
    }

    private readonly record struct Mix(double Swap, double MeanRemoved, int LongestString);
}
