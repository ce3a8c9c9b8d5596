using System.Diagnostics;
using HhcEvents.Optimizer.Search.Model;
using HhcEvents.Optimizer.Search.State;

namespace HhcEvents.Optimizer.Search;

/// <summary>Anneals a solution in rounds, on as many lanes as the effort has. Between rounds they pool their gains.</summary>
/// <param name="clock">Has run since the effort began, which can be before the problem was made.</param>
internal sealed class Solver(Problem problem, Effort effort, Stopwatch clock)
{
    private static readonly int RoundsPerCooling = (int)Knob.Of("ROUNDS", 40);

    // Cooling any slower than this gains less than starting again does.
    private static readonly double MostStepsPerStop = Knob.Of("MOST", 3000);

    private const int Showings = 40;
    private const double NearlyCool = 0.65;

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
        long travel = 0, stops = 0;
        for (var stop = 0; stop < problem.Stops; stop++)
        {
            ref readonly var link = ref Solution.Links[stop];
            travel += link.IsPlaced ? link.Leg + (Solution.IsStop(link.Previous) ? 0 : Solution.Links[link.Previous].Leg) : 0;
            stops += link.IsPlaced ? 1 : 0;
        }

        return Math.Max(1, (double)travel * problem.TravelRate / Math.Max(1, stops));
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
        var split = Knob.Of("SPLIT", 1) == 0 ? null : DaySplit.Of(problem, seeds, _lanes.Length);
        foreach (var round in Rounds(cooling, budget, split is not null).TakeWhile(_ => !budget.IsSpent))
        {
            // The last rounds are not split, so that no clash is left unmended.
            if (split is not null && round.CooledUntil < Knob.Of("SPLITEND", 0.96) && budget.ExpectedSteps < MostStepsPerStop * problem.Stops)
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

    // A small problem is cooled several times, every other time from a heat at which even cover comes and goes.
    private IEnumerable<Round> Rounds(Cooling cooling, Budget budget, bool isSplit)
    {
        var stepsPerCooling = Math.Min(MostStepsPerStop, Knob.Of("QUAD", 20) * problem.Stops) * problem.Stops;
        var coolings = (int)Math.Clamp(budget.ExpectedSteps / stepsPerCooling, 1, 200);
        var (leastSteps, mostRounds) = isSplit ? (Math.Max(200, Knob.Of("RS", 0.5) * problem.Stops), 2000) : (200, RoundsPerCooling);
        var rounds = (int)Math.Clamp(budget.ExpectedSteps / coolings / leastSteps, 4, mostRounds);
        var dearest = problem.Duties.Select(duty => duty.Prices.FirstOrDefault()).Max();
        for (var pass = 0; pass < coolings; pass++)
        {
            var thisTime = pass % 2 == 0 ? cooling : cooling with { From = Math.Max(cooling.From, dearest / 2.0), Steering = 0 };
            for (double round = 0, all = coolings * rounds; round < rounds; round++)
            {
                var before = (pass * rounds) + round;
                yield return new Round(before / all, (before + 1) / all, thisTime, round / rounds, (round + 1) / rounds);
            }
        }
    }

    private void RunAbreast(Round round, Budget budget, int[] seeds)
    {
        InParallel(lane => _lanes[lane].Run(round, budget, seeds, days: ulong.MaxValue));
        Show(round);
        if (round.CooledFrom >= Knob.Of("SYNC", 0.4))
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
        var isDue = round.CooledFrom >= NearlyCool && (int)(round.CooledFrom * Showings) != (int)(round.CooledUntil * Showings);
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
            Enumerable.Range(0, problem.Series.Length).Where(series => !problem.Series[series].IsOptional).Sum(Solution.Days.Missing)));

    private void KeepTheBest()
    {
        var best = _lanes.MinBy(lane => lane.Solution.BestObjective)!;
        best.Solution.RestoreBest();
        AllFollow(best);
        Solution.Staffing.Steer(0);
        Bench.Gaps.ForgetAll();
    }
}
