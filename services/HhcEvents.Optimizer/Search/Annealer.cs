using HhcEvents.Optimizer.Search.Model;
using HhcEvents.Optimizer.Search.State;

namespace HhcEvents.Optimizer.Search;

/// <summary>
/// One step of the search: ruin a part of the solution, recreate it, and keep the result if it is under a threshold
/// that was drawn beforehand. Knowing the threshold lets most bad steps end early. A step allocates nothing.
/// </summary>
internal sealed class Annealer(Workbench bench)
{
    private static readonly double SwapEnds = Knob.Of("ENDS", 0.35);
    private static readonly double SwapWhole = Knob.Of("WHOLE", 0.15);
    private static readonly double EmptyCover = Knob.Of("EMPTY", 0.05);
    private static readonly double Relatives = Knob.Of("REL", 0.05);
    private static readonly double MeanRemoved = Knob.Of("C", 10);
    private static readonly double MeanRemovedBeside = Knob.Of("C2", 5);
    private static readonly double ChangeDays = Knob.Of("DAYS", 0.3);
    private static readonly double Blinking = Knob.Of("BLINK", 0.1);
    private static readonly double Retry = Knob.Of("RETRY", 0.15);
    private static readonly double CoverSeeds = Knob.Of("COVER", 0);
    private static readonly double MoveBreak = Knob.Of("BREAK", 0.5);

    private readonly Problem _problem = bench.Problem;
    private readonly Solution _solution = bench.Solution;
    private readonly Dice _dice = bench.Dice;
    private readonly IndexSet _unserved = new(bench.Problem.Series.Length);
    private int[] _seeds = [];
    private bool _mayChangeDays;

    /// <summary>Call whenever the solution was changed from outside.</summary>
    /// <param name="seeds">The stops around which to search.</param>
    /// <param name="days">The days on which anything may change.</param>
    public void Resume(int[] seeds, ulong days)
    {
        bench.Ruin.Days = bench.Recreate.Days = days;
        _seeds = seeds;
        bench.Gaps.ForgetAll();
        _unserved.Clear();
        foreach (var stop in seeds)
        {
            NoteWhetherServed(_problem.Options[_problem.Nodes[stop].Option].Series);
        }
    }

    public void Step(double temperature)
    {
        var before = _solution.Mark();
        var threshold = before.Totals.Cost + before.Totals.UnservedPrice - (long)(temperature * Math.Log(_dice.Fraction()));
        bench.Gaps.Touched.Clear();
        bench.Appraisal?.NoteStep();
        bench.Insertion.Eager = _dice.Chance(0.1);
        bench.Scan.Blinks = _dice.Chance(Blinking);
        bench.Scan.Thorough = _dice.Chance(0.02);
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
        var seed = _dice.Chance(Math.Min(Retry, 0.05 * _unserved.Count)) ? RetryUnserved() : PickSeed();
        var swapping = RemoveAround(seed);
        ShakeRuinedRoutes();

        // The worst lateness may have gone with the removed stops. It is worked out again once the times are right.
        _solution.SetWorstLateness(0);
        var cutoff = threshold - _solution.Totals.UnservedPrice + bench.Recreate.Credit;
        if (!bench.Timetable.TrySettle(cutoff))
        {
            return false;
        }

        if (swapping)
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

    /// <returns>Whether the stops of a swap were lifted, and are still to be laid down.</returns>
    private bool RemoveAround(int seed)
    {
        var (route, start) = (_solution.Links[seed].Route, _solution.Links[seed].Start);
        var move = route == Limits.None ? 1 : _dice.Fraction();
        if (move < SwapEnds + SwapWhole)
        {
            bench.Ruin.RemoveStrings(seed, MeanRemovedBeside);
            var chosen = move < SwapEnds
                ? bench.Swap.TryChooseEnds(seed, route, cut: start + _dice.Below(2))
                : bench.Swap.TryChooseWhole(seed, route);
            if (chosen)
            {
                bench.Swap.Lift();
            }

            return chosen;
        }

        if (route != Limits.None && _problem.Duties[route].Prices.Length > 0 && _dice.Chance(6 * EmptyCover))
        {
            bench.Ruin.EmptyRoute(route);
            _mayChangeDays = true;
        }
        else if (HasRelatives(seed) && _dice.Chance(4 * Relatives))
        {
            bench.Ruin.RemoveRelatives(seed);
            bench.Ruin.RemoveStrings(seed, MeanRemovedBeside / 2);
            _mayChangeDays = true;
            return false;
        }

        bench.Ruin.RemoveStrings(seed, MeanRemoved);
        return false;
    }

    private bool HasRelatives(int stop) =>
        _problem.Nodes[stop].Teams.Length > 0 || _problem.Series[_problem.Options[_problem.Nodes[stop].Option].Series].Count > 1;

    private void ShakeRuinedRoutes()
    {
        foreach (var route in bench.Ruin.Routes)
        {
            var duty = _problem.Duties[route];
            if (duty.Break is not null && _dice.Chance(MoveBreak))
            {
                bench.Timetable.MoveBreak(route, _dice);
            }

            if (duty.Bases.Length > 1 && _solution.Loads[route].Stops > 0 && _dice.Chance(0.5))
            {
                bench.Transplant.Rebase(route);
            }

            if (_problem.WaitingRate != 0)
            {
                _solution.SetWaitingPrice(route, 0);
            }
        }
    }

    // Most stops of a visit whose day is free are on no route. Those get a turn too, but seldom.
    private int PickSeed()
    {
        var seed = _dice.Pick(_seeds);
        for (var attempt = 0; attempt < 6 && !_solution.Links[seed].IsPlaced; attempt++)
        {
            seed = _dice.Pick(_seeds);
        }

        if (_dice.Chance(CoverSeeds))
        {
            for (var attempt = 0; attempt < 20; attempt++)
            {
                var other = _dice.Pick(_seeds);
                if (_solution.Links[other] is { IsPlaced: true, Route: var route } && _problem.Duties[route].Prices.Length > 0)
                {
                    return other;
                }
            }
        }

        return seed;
    }

    private int RetryUnserved()
    {
        var series = _dice.Pick(_unserved.Items);
        var option = _dice.Pick(_problem.Series[series].Options);
        if ((_problem.Options[option].DayBit & bench.Ruin.Days) == 0)
        {
            return PickSeed();
        }

        bench.Recreate.AddUnserved(series, option, mayChangeDay: true);
        return _dice.Pick(_problem.Options[option].Nodes);
    }

    private bool IsAcceptable(long threshold)
    {
        bench.PriceWaiting();
        return _solution.Totals.Cost + _solution.Totals.UnservedPrice <= threshold;
    }

    private void Accept()
    {
        _solution.Commit();
        for (var index = 0; index < bench.Recreate.Count; index++)
        {
            NoteWhetherServed(bench.Recreate.SeriesAt(index));
        }

        bench.KeepIfBest();
    }

    private void NoteWhetherServed(int series)
    {
        if (_solution.Days.Missing(series) > 0)
        {
            _unserved.Add(series);
        }
        else
        {
            _unserved.Remove(series);
        }
    }
}
