namespace HhcEvents.Domain.Auditing;

/// <summary>Finds joint visits that routes put in opposite orders, so that each caregiver waits for another.</summary>
internal static class Loops
{
    public static void Name(PlanView plan, Findings findings)
    {
        var steps = plan.Tours.SelectMany(StepsOf).ToLookup(step => step.From);
        HashSet<Team> cleared = [];
        List<Step> path = [];
        foreach (var start in steps)
        {
            if (Search(start.Key) is { } loop)
            {
                var orders = loop.Select(step => $"{step.Caregiver} visits {Name(step.From)} before {Name(step.To)}");
                findings.Add(Rule.Loop, loop[0].From, $"joint visits form a loop: {string.Join(", ", orders)}");
                return;
            }
        }

        List<Step>? Search(Team team)
        {
            if (path.FindIndex(step => step.From == team) is >= 0 and var index)
            {
                return path[index..];
            }

            foreach (var step in cleared.Contains(team) ? [] : steps[team])
            {
                path.Add(step);
                if (Search(step.To) is { } loop)
                {
                    return loop;
                }

                path.RemoveAt(path.Count - 1);
            }

            cleared.Add(team);
            return null;
        }
    }

    private static IEnumerable<Step> StepsOf(Tour tour)
    {
        Team[] joint = [.. tour.Bookings.Where(IsTogether).Select(booking => booking.Team!).Distinct()];
        return joint.Zip(joint.Skip(1), (from, to) => new Step(tour.Route.Caregiver, from, to));
    }

    // A slot that may start once the first has ended can be served in any order.
    private static bool IsTogether(Booking booking) =>
        booking is { IsPast: false, Team.Visit.Care.Staff: [var lead, _, ..] }
        && booking.Need!.StartsAfter.Max < lead.Minutes;

    private static string Name(Team team) => $"{team.Visit.Patient} ({team.Visit.Care.Id})";

    private sealed record Step(string Caregiver, Team From, Team To);
}
