using System.Diagnostics;

namespace HhcEvents.Optimizer.Search;

/// <summary>What is left of an effort when a search begins, measured in steps if it has a count, or else in time.</summary>
/// <param name="clock">Has run since the effort began.</param>
/// <param name="steps">Per lane.</param>
internal sealed class Budget(Effort effort, Stopwatch clock, long? steps)
{
    private readonly TimeSpan _began = clock.Elapsed;

    public bool IsSpent => effort.Interrupt.IsCancellationRequested || clock.Elapsed >= effort.TimeLimit;

    /// <summary>About how many steps a lane will take. Time is turned into steps at a cautious rate.</summary>
    public double ExpectedSteps => steps ?? (effort.TimeLimit - _began).TotalSeconds * 50_000;

    /// <summary>The used share, for a lane that has taken these steps since the share was <paramref name="from"/>.</summary>
    public double Used(double from, long taken) =>
        steps is { } all ? from + ((double)taken / all) : (clock.Elapsed - _began) / (effort.TimeLimit - _began);
}
