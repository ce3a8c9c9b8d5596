using System.Globalization;

namespace HhcEvents.Benchmarks.Planning;

/// <summary>The gap of <c>hhc solve</c> to the best values that the benchmark's repository publishes.</summary>
internal static class HhcrspSuite
{
    private static readonly string[] Seconds = ["1", "10"];

    public static IEnumerable<(string Name, string File, double Best)> Instances(Bench bench) =>
        bench.BestKnown("hhcrsp").Select(row => (
            Path.GetFileNameWithoutExtension(row["instance"]),
            bench.File("hhcrsp", row["instance"]),
            double.Parse(row["publishedBest"], CultureInfo.InvariantCulture)));

    public static double Solve(Bench bench, string file, string seconds) =>
        bench.Check("check_hhcrsp.py", file, Bench.Run(Bench.Hhc, "solve", file, "--seconds", seconds));

    public static void Run(Bench bench)
    {
        Bench.Header(["file", "published", .. Seconds.Select(seconds => $"{seconds} s")]);
        List<double[]> gaps = [];
        foreach (var (name, file, best) in Instances(bench))
        {
            gaps.Add(Array.ConvertAll(Seconds, seconds => Bench.Gap(Solve(bench, file, seconds), best)));
            Bench.Row([name, $"{best:N2}", .. gaps[^1].Select(Bench.Percent)]);
        }

        Bench.Row(["**mean**", "", .. Seconds.Select((_, column) => Bench.Percent(gaps.Average(row => row[column])))]);
        Bench.Row(["**worst**", "", .. Seconds.Select((_, column) => Bench.Percent(gaps.Max(row => row[column])))]);
    }
}
