using HhcEvents.Optimizer.Search.State;

namespace HhcEvents.Optimizer.Search;

/// <summary>One thread's search.</summary>
internal sealed class Lane(Workbench bench)
{
    private const int StepsBetweenLooksAtTheClock = 16;

    private readonly Annealer _annealer = new(bench);

    public Workbench Bench => bench;

    public Solution Solution => bench.Solution;

    public long Steps { get; private set; }

    /// <param name="days">The days on which this lane may change anything.</param>
    public void Run(Round round, Budget budget, int[] seeds, ulong days)
    {
        Solution.Staffing.Steer(round.Cooling.SteeringAt(round.CooledFrom));
        _annealer.Resume(seeds, days);
        var before = Steps;
        for (var used = round.From; used < round.Until && !budget.IsSpent; used = budget.Used(round.From, Steps - before))
        {
            var cooled = double.Lerp(round.CooledFrom, round.CooledUntil, (used - round.From) / (round.Until - round.From));
            var temperature = round.Cooling.TemperatureAt(cooled);
            for (var step = 0; step < StepsBetweenLooksAtTheClock; step++)
            {
                _annealer.Step(temperature);
            }

            Steps += StepsBetweenLooksAtTheClock;
        }
    }
}
