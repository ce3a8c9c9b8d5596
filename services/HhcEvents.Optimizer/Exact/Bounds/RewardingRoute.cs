namespace HhcEvents.Optimizer.Exact.Bounds;

/// <summary>
/// A duty's route with the least travel less prizes, within its windows and hours. To stay quick it remembers only
/// the nearest few stops that it has made, and may repeat others: the ng-routes of Baldacci, Mingozzi and Roberti.
/// Every real route is among those that it tries, which is all that a bound needs.
/// </summary>
internal sealed class RewardingRoute(Choices choices, Duty duty)
{
    private const int Remembered = 7;
    private const int Memories = 1 << Remembered;

    private Job[] Jobs => field ??= [.. choices.Jobs.Where(job => choices.CanServe(duty, job))];

    // Each job first, then those nearest to it.
    private int[][] Near => field ??=
    [
        .. Jobs.Select(job => Enumerable.Range(0, Jobs.Length)
            .Where(other => Jobs[other].Occasion.Day == job.Occasion.Day)
            .OrderBy(other => Jobs[other] == job ? -1 : choices.Travel(job, Jobs[other]))
            .Take(Remembered)
            .ToArray()),
    ];

    public IEnumerable<(Job Job, int Minutes)> ShortestWays() => Jobs.Select(job => (job, Jobs
        .Where(other => choices.CanFollow(other, job))
        .Select(other => choices.Travel(other, job))
        .Append(choices.Travel(duty.Base, job.Visit.Location))
        .Min()));

    /// <summary>
    /// Staying at home costs nothing, so the cost is never above zero. It is void once the effort is over.
    /// </summary>
    public (double Cost, List<Job> Jobs) Find(Func<Job, double> prizeOf, Func<bool> isOver)
    {
        var prizes = Array.ConvertAll(Jobs, job => prizeOf(job));
        var cheapest = new double[Jobs.Length * Memories];
        Array.Fill(cheapest, double.PositiveInfinity);
        PriorityQueue<Label, (int, double)> open = new();
        for (var job = 0; job < Jobs.Length; job++)
        {
            Reach(null, job, duty.Opens, choices.Travel(duty.Base, Jobs[job].Visit.Location));
        }

        (double Cost, Label? Last) best = (0, null);
        while (open.TryDequeue(out var label, out _) && !isOver())
        {
            if (Keep(label, cheapest))
            {
                var (here, free) = (Jobs[label.Job], label.Start + Jobs[label.Job].Need.Minutes);
                var home = choices.Travel(here.Visit.Location, duty.Base);
                best = free + home <= duty.Deadline && label.Cost + home < best.Cost ? (label.Cost + home, label) : best;
                for (var next = 0; next < Jobs.Length; next++)
                {
                    if (Jobs[next].Occasion != here.Occasion && !Remembers(label, next))
                    {
                        Reach(label, next, free, choices.Travel(here, Jobs[next]));
                    }
                }
            }
        }

        return (best.Cost, [.. Path(best.Last)]);

        void Reach(Label? from, int job, int free, int way)
        {
            var (start, cost) = (Math.Max(Jobs[job].Earliest, free + way), (from?.Cost ?? 0) + way - prizes[job]);
            if (start <= Math.Min(Jobs[job].Latest, duty.Deadline - Jobs[job].Need.Minutes)
                && cost < cheapest[(job * Memories) + 1]
                && MemoryAt(job, from) is var memory
                && cost < cheapest[(job * Memories) + memory])
            {
                open.Enqueue(new Label(job, start, cost, memory, from), (start, cost));
            }
        }
    }

    // Labels come in order of time, so one is worth keeping only if none before it was as cheap and remembered no more.
    private static bool Keep(Label label, double[] cheapest)
    {
        var byMemory = cheapest.AsSpan(label.Job * Memories, Memories);
        if (byMemory[label.Memory] <= label.Cost)
        {
            return false;
        }

        for (var wider = label.Memory; wider < Memories; wider = (wider + 1) | label.Memory)
        {
            byMemory[wider] = Math.Min(byMemory[wider], label.Cost);
        }

        return true;
    }

    private bool Remembers(Label label, int job) =>
        Array.IndexOf(Near[label.Job], job) is >= 0 and var bit && ((label.Memory >> bit) & 1) == 1;

    private int MemoryAt(int job, Label? from)
    {
        var memory = 1;
        for (var bit = 1; from is not null && bit < Near[job].Length; bit++)
        {
            memory |= Remembers(from, Near[job][bit]) ? 1 << bit : 0;
        }

        return memory;
    }

    private IEnumerable<Job> Path(Label? last)
    {
        for (var label = last; label is not null; label = label.Before)
        {
            yield return Jobs[label.Job];
        }
    }

    /// <param name="Memory">A bit for each of the job's near ones that may not come next.</param>
    private sealed record Label(int Job, int Start, double Cost, int Memory, Label? Before);
}
