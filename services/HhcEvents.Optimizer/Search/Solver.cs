using System.Diagnostics;
using HhcEvents.Optimizer.Search.Model;
using HhcEvents.Optimizer.Search.State;

namespace HhcEvents.Optimizer.Search;

/// <summary>How a search cools. Temperatures are in the problem's prices.</summary>
/// <param name="Steering">The strength at the outset of the slope toward emptying cover. It fades to nothing.</param>
internal readonly record struct Cooling(double From, double To, double Steering = 0)
{
    public double TemperatureAt(double done) => From * Math.Pow(To / From, done);

    public double SteeringAt(double done) => Steering * Math.Clamp((Knob.Of("SEND", 0.8) - done) / Knob.Of("SFADE", 0.3), 0, 1);
}

/// <summary>Anneals a solution in rounds. Between rounds, the lanes all go on from the one that did best.</summary>
/// <param name="clock">Has run since the effort began, which can be before the problem was made.</param>
internal sealed class Solver(Problem problem, Effort effort, Stopwatch clock)
{
    private const int StepsBetweenLooksAtTheClock = 32;

    private long _iterations;

    /// <summary>Construct the first solution here. After <see cref="Anneal"/>, it holds the best.</summary>
    public Workbench Bench { get; } = new(problem, effort.Seed);

    public Solution Solution => Bench.Solution;

    public long Iterations => _iterations;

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

    public void Anneal(int[] seeds, Cooling cooling, long? iterations)
    {
        Solution.KeepAsBest();
        if (seeds.Length == 0 || problem.Duties.Length == 0)
        {
            return;
        }

        var lanes = Enumerable.Range(0, effort.Lanes).Select(NewLane).ToArray();
        var began = clock.Elapsed;
        var rounds = (int)Knob.Of("ROUNDS", 20);
        for (var round = 0; round < rounds && !IsOver(); round++)
        {
            var (from, until) = ((double)round / rounds, (round + 1.0) / rounds);
            if (lanes.Length == 1)
            {
                Run(lanes[0]);
            }
            else
            {
                Parallel.ForEach(lanes, Run);
                if (from >= Knob.Of("SYNC", 0))
                {
                    FollowTheLeader(lanes);
                }
            }

            Report(lanes, until);

            void Run(Lane lane)
            {
                lane.Bench.Solution.Staffing.Steer(cooling.SteeringAt(from));
                lane.Annealer.Resume(seeds);
                var steps = 0L;
                for (var done = from; done < until && !IsOver(); steps += StepsBetweenLooksAtTheClock)
                {
                    var temperature = cooling.TemperatureAt(done);
                    for (var step = 0; step < StepsBetweenLooksAtTheClock; step++)
                    {
                        lane.Annealer.Step(temperature);
                    }

                    done = iterations is { } budget
                        ? from + ((double)(steps + StepsBetweenLooksAtTheClock) / budget)
                        : (clock.Elapsed - began) / (effort.TimeLimit - began);
                }

                Interlocked.Add(ref _iterations, steps);
            }
        }

        KeepTheBest(lanes);
    }

    private static void FollowTheLeader(Lane[] lanes)
    {
        var leader = lanes.MinBy(lane => lane.Bench.Solution.Totals.Cost + lane.Bench.Solution.Totals.UnservedPrice)!;
        foreach (var lane in lanes.Where(lane => lane != leader))
        {
            lane.Bench.Solution.CopyFrom(leader.Bench.Solution);
        }
    }

    private Lane NewLane(int index)
    {
        var bench = index == 0 ? Bench : new Workbench(problem, effort.Seed + ((long)index << 32));
        if (index > 0)
        {
            bench.Solution.CopyFrom(Solution);
            bench.Solution.KeepAsBest();
        }

        return new Lane(bench, new Annealer(bench));
    }

    private bool IsOver() => effort.Interrupt.IsCancellationRequested || clock.Elapsed >= effort.TimeLimit;

    private void Report(Lane[] lanes, double done) =>
        effort.OnProgress?.Invoke(new SearchProgress(
            done, _iterations, lanes.Min(lane => lane.Bench.Solution.BestObjective) / 1000.0, lanes[0].Annealer.Unserved));

    private void KeepTheBest(Lane[] lanes)
    {
        var best = lanes.MinBy(lane => lane.Bench.Solution.BestObjective)!.Bench.Solution;
        best.RestoreBest();
        if (best != Solution)
        {
            Solution.CopyFrom(best);
        }

        Solution.Staffing.Steer(0);
        Bench.Gaps.ForgetAll();
    }

    private sealed record Lane(Workbench Bench, Annealer Annealer);
}
