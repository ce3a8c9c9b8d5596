using System.Diagnostics;
using HhcEvents.Optimizer.Search.Model;
using HhcEvents.Optimizer.Search.State;

namespace HhcEvents.Optimizer.Search;

/// <summary>
/// Anneals a solution in rounds, on as many lanes as the effort has. Between rounds they pool their gains.
/// </summary>
/// <param name="clock">Has run since the effort began, which can be before the problem was made.</param>
internal sealed class Solver(Problem problem, Effort effort, Stopwatch clock)
{
    // Shares of a cooling. Lanes keep apart while hot, and are not split at the end, so that no clash is left unmended.
    private const double FollowFrom = 0.4;
    private const double NearlyCool = 0.65;
    private const double SplitUntil = 0.96;
    private const int ShowingsPerCooling = 40;

    private Lane[] _lanes = [];

    /// <summary>Construct the first solution here. After <see cref="Anneal"/>, it holds the best.</summary>
    public Workbench Bench { get; } = new(problem, effort.Seed);

    public Solution Solution => Bench.Solution;

    /// <summary>For a problem whose cost the search can only bound: see <see cref="Appraisal"/>.</summary>
    public Func<Solution, long>? TrueObjective { get; set; }

    /// <summary>Time that the annealing leaves for what comes after it.</summary>
    public TimeSpan Spare { get; set; }

    /// <summary>Is shown each lane's solution after each of the last rounds.</summary>
    public Action<Solution>? OnNearlyCool { get; set; }

    /// <summary>What the solution pays for travel per stop: the scale of a typical move.</summary>
    public double TravelPerStop()
    {
        var routes = Enumerable.Range(0, problem.Duties.Length).Where(route => Solution.Loads[route].Stops > 0).ToList();
        var stops = routes.SelectMany(Solution.StopsOn).ToList();
        var travel = routes.Select(problem.Head).Concat(stops).Sum(node => (double)Solution.Links[node].Leg);
        return Math.Max(1, travel * problem.TravelRate / Math.Max(1, stops.Count));
    }

    /// <param name="seeds">The stops around which to search.</param>
    /// <param name="steps">Per lane. Without them, the search uses all of the effort's time.</param>
    public void Anneal(int[] seeds, Cooling cooling, long? steps)
    {
        if (seeds.Length == 0 || problem.Duties.Length == 0)
        {
            return;
        }

        _lanes = [.. Enumerable.Range(0, effort.Lanes).Select(NewLane)];
        var budget = new Budget(effort with { TimeLimit = effort.TimeLimit - Spare }, clock, steps);
        var isHard = budget.ExpectedSteps < Cooling.MostUsefulSteps(problem);
        var split = isHard ? DaySplit.Of(problem, seeds, _lanes.Length) : null;
        var rounds = cooling.Rounds(problem, budget.ExpectedSteps, split is not null);
        foreach (var round in rounds.TakeWhile(_ => !budget.IsSpent).Where(round => round.Until > budget.UsedByClock))
        {
            if (split is not null && round.CooledUntil < SplitUntil)
            {
                RunApart(round, budget, split);
            }
            else
            {
                RunAbreast(round, budget, seeds);
            }

            Report(round.Until);
        }

        KeepTheBest();
    }

    private static long Objective(Lane lane) => lane.Solution.Totals.Steered;

    private void RunAbreast(Round round, Budget budget, int[] seeds)
    {
        InParallel(lane => _lanes[lane].Run(round, budget, seeds, days: ulong.MaxValue));
        Show(round);
        if (round.CooledFrom >= FollowFrom)
        {
            AllFollow(_lanes.MinBy(Objective)!);
        }
    }

    private void RunApart(Round round, Budget budget, DaySplit split)
    {
        var hands = split.Deal(_lanes.Length, Bench.Dice);
        InParallel(lane => _lanes[lane].Run(round, budget, split.SeedsOn(hands[lane]), hands[lane]));
        Show(round);
        var winners = _lanes.Zip(hands).GroupBy(lane => lane.Second, lane => lane.First).ToList();
        var gathering = winners[0].MinBy(Objective)!;
        foreach (var hand in winners.Skip(1))
        {
            split.Graft(hand.MinBy(Objective)!, gathering, hand.Key);
        }

        gathering.Bench.KeepIfBest();
        AllFollow(gathering);
    }

    private void Show(Round round)
    {
        var isDue = round.CooledFrom >= NearlyCool
            && (int)(round.CooledFrom * ShowingsPerCooling) != (int)(round.CooledUntil * ShowingsPerCooling);
        foreach (var lane in isDue ? _lanes : [])
        {
            OnNearlyCool?.Invoke(lane.Solution);
        }
    }

    private void InParallel(Action<int> run)
    {
        if (_lanes.Length == 1)
        {
            run(0);
        }
        else
        {
            Parallel.For(0, _lanes.Length, run);
        }
    }

    private void AllFollow(Lane leader)
    {
        foreach (var lane in _lanes.Where(lane => lane != leader))
        {
            lane.Solution.CopyFrom(leader.Solution);
        }
    }

    private Lane NewLane(int index)
    {
        var bench = index == 0 ? Bench : new Workbench(problem, effort.Seed + ((long)index << 32));
        if (index > 0)
        {
            bench.Solution.CopyFrom(Solution);
        }

        bench.Appraisal = TrueObjective is null ? null : new Appraisal(bench.Solution, TrueObjective);
        bench.Solution.KeepAsBest(TrueObjective?.Invoke(bench.Solution) ?? bench.Solution.Totals.Objective);
        return new Lane(bench);
    }

    private void Report(double done) =>
        effort.OnProgress?.Invoke(new SearchProgress(
            done,
            _lanes.Sum(lane => lane.Steps),
            _lanes.Min(lane => lane.Solution.BestObjective) / 1000.0,
            problem.Series.Select((series, index) => series.IsOptional ? 0 : Solution.Days.Missing(index)).Sum()));

    private void KeepTheBest()
    {
        var best = _lanes.MinBy(lane => lane.Solution.BestObjective)!;
        best.Solution.RestoreBest();
        AllFollow(best);
        Solution.Staffing.Steer(0);
        Bench.Gaps.ForgetAll();
    }
}
