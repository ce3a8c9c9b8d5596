using HhcEvents.Optimizer.Search.Model;

namespace HhcEvents.Optimizer.Offices;

/// <summary>How far a patient is from an office, given the patients that it has so far.</summary>
internal enum Nearness
{
    ToTheOffice,
    ToItsPatientsOnAverage,
    ToItsNearestPatient,
}

/// <summary>
/// One of the six rules of Decerle et al. (section 4.1). Patients join their nearest office one at a time, the
/// clearest case first.
/// </summary>
/// <param name="Isolated">Clearest is the least distance as a share of the next, not the least as it is.</param>
internal sealed record AssignmentRule(Nearness Nearness, bool Isolated)
{
    public static AssignmentRule[] All { get; } =
        [.. Enum.GetValues<Nearness>()
            .SelectMany(nearness => new AssignmentRule[] { new(nearness, false), new(nearness, true) })];

    public static AssignmentRule NearestOffice => All[0];

    /// <param name="homes">Each patient's place.</param>
    /// <param name="given">Each patient's office, or None.</param>
    public int[] Assign(int[] homes, int[] offices, int[] given, Func<int, int, double> minutes)
    {
        var assigned = Array.ConvertAll(given, _ => Limits.None);
        var distances = Array.ConvertAll(homes, home => Array.ConvertAll(offices, office => minutes(home, office)));
        var sizes = Array.ConvertAll(offices, _ => 1);
        var doubts = Array.ConvertAll(distances, Doubt);
        var waiting = Enumerable.Range(0, homes.Length).ToList();
        while (waiting.Count > 0)
        {
            var patient = waiting.MinBy(each => given[each] == Limits.None ? doubts[each] : -1);
            var office = assigned[patient] = given[patient] != Limits.None
                ? given[patient]
                : Array.IndexOf(distances[patient], distances[patient].Min());
            waiting.Remove(patient);
            sizes[office]++;
            foreach (var other in Nearness == Nearness.ToTheOffice ? [] : waiting)
            {
                var (before, added) = (distances[other][office], minutes(homes[other], homes[patient]));
                distances[other][office] = Nearness == Nearness.ToItsNearestPatient
                    ? Math.Min(before, added)
                    : before + ((added - before) / sizes[office]);
                doubts[other] = Doubt(distances[other]);
            }
        }

        return assigned;
    }

    private double Doubt(double[] distances)
    {
        var (least, next) = (double.MaxValue, double.MaxValue);
        foreach (var distance in distances)
        {
            (least, next) = (Math.Min(least, distance), Math.Min(next, Math.Max(least, distance)));
        }

        return !Isolated ? least : next > 0 ? least / next : 1;
    }
}
