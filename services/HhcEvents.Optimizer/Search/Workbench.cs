using HhcEvents.Optimizer.Search.Model;
using HhcEvents.Optimizer.Search.Moves;
using HhcEvents.Optimizer.Search.State;

namespace HhcEvents.Optimizer.Search;

/// <summary>One solution with all the moves that work on it. Only one thread uses it at a time.</summary>
internal sealed class Workbench
{
    public Workbench(Problem problem, long seed)
    {
        var neighbours = new Neighbours(problem);
        Dice = new Dice(seed);
        Solution = new Solution(problem);
        Timetable = new Timetable(Solution);
        Gaps = new GapIndex(Solution);
        Scan = new PositionScan(Solution, Gaps, neighbours, Dice);
        Insertion = new Insertion(Solution, Timetable, Gaps, Scan);
        Transplant = new Transplant(Solution, Timetable);
        Ruin = new Ruin(Solution, Timetable, neighbours, Dice);
        Swap = new Swap(Solution, Ruin, Transplant, neighbours, Dice);
        Recreate = new Recreate(Solution, Insertion, Dice)
        {
            WholeCare = problem.MovesWholeCare ? new WholeCare(Solution, Transplant, Gaps, Dice) : null,
        };
    }

    public Problem Problem => Solution.Problem;

    public Dice Dice { get; }

    public Solution Solution { get; }

    public Timetable Timetable { get; }

    public GapIndex Gaps { get; }

    public PositionScan Scan { get; }

    public Insertion Insertion { get; }

    public Transplant Transplant { get; }

    public Ruin Ruin { get; }

    public Swap Swap { get; }

    public Recreate Recreate { get; }

    public Appraisal? Appraisal { get; set; }

    public void KeepIfBest()
    {
        if (Appraisal is null)
        {
            Solution.KeepIfBest(Solution.Totals.Objective);
        }
        else
        {
            Appraisal.KeepIfBest();
        }
    }

    /// <summary>Prices the waiting on the routes that changed, which no single edit can know.</summary>
    public void PriceWaiting()
    {
        if (Problem.WaitingRate != 0)
        {
            foreach (var route in Gaps.Touched.Items)
            {
                Solution.SetWaitingPrice(route, Gaps.Waiting(route) * Problem.WaitingRate);
            }
        }
    }

    public void PriceWorstLateness()
    {
        if (Problem.WorstLatenessRate != 0)
        {
            Solution.SetWorstLateness(Gaps.WorstLateness());
        }
    }

    /// <summary>Makes the edits since the last commit permanent.</summary>
    public void Commit()
    {
        Gaps.NoteEditsSince(0);
        PriceWaiting();
        PriceWorstLateness();
        Solution.Commit();
        Gaps.Touched.Clear();
    }
}
