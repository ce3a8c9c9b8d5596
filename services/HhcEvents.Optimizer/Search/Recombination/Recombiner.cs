using HhcEvents.Optimizer.Search.Model;

namespace HhcEvents.Optimizer.Search.Recombination;

/// <summary>Makes one better solution, if it can, out of the routes that a search met while it cooled.</summary>
internal sealed class Recombiner
{
    // About this many seconds. It proves the optimum for a thousand stops, and more did not help for more.
    private const double Work = 0.15;

    private readonly Workbench _bench;
    private readonly RoutePool _pool;

    public Recombiner(Solver solver)
    {
        (_bench, _pool) = (solver.Bench, new RoutePool(solver.Bench.Problem));
        solver.OnNearlyCool = solution => _pool.Add(solution);
    }

    /// <summary>Where it gains more than the same time spent annealing: see docs/performance.md.</summary>
    public static bool Pays(Problem problem, Effort effort) =>
        effort.Recombine
        && problem.Series.Sum(series => series.Count) is > 120 and < 1500
        && (effort.Iterations is { } steps ? steps >= 100_000 : effort.TimeLimit.TotalSeconds >= 4);

    public void Recombine(TimeSpan limit)
    {
        var (solution, problem) = (_bench.Solution, _bench.Problem);
        var incumbent = _pool.Add(solution);
        solution.KeepAsBest(solution.Totals.Objective);
        if (new SetPartitioning(problem, _pool.Columns).Solve(incumbent, Work, limit) is { } picked
            && new Construction(_bench).TryReplace([.. Enumerable.Range(0, problem.Duties.Length)], picked))
        {
            _bench.KeepIfBest();
            solution.RestoreBest();
            _bench.Gaps.ForgetAll();
        }
    }
}
