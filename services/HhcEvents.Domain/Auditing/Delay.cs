namespace HhcEvents.Domain.Auditing;

/// <summary>An uncertain number of minutes, taken to be normal and independent of any other.</summary>
internal readonly record struct Delay(double Mean, double Variance)
{
    public static Delay operator +(Delay a, Delay b) => new(a.Mean + b.Mean, a.Variance + b.Variance);

    /// <summary>The exact mean and variance of the larger of two normal variables (Clark, 1961).</summary>
    public static Delay Later(Delay a, Delay b)
    {
        var spread = Math.Sqrt(a.Variance + b.Variance);
        if (spread < 1e-9 || Math.Abs(a.Mean - b.Mean) > 6 * spread)
        {
            return a.Mean > b.Mean ? a : b;
        }

        var z = (a.Mean - b.Mean) / spread;
        var (share, overlap) = (Below(z), spread * Density(z));
        var mean = (a.Mean * share) + (b.Mean * (1 - share)) + overlap;
        var square = (a.Square * share) + (b.Square * (1 - share)) + ((a.Mean + b.Mean) * overlap);
        return new(mean, Math.Max(0, square - (mean * mean)));
    }

    private double Square => (Mean * Mean) + Variance;

    public double ChanceOfAtMost(double minutes) =>
        Variance < 1e-18 ? Mean <= minutes ? 1 : 0 : Below((minutes - Mean) / Math.Sqrt(Variance));

    private static double Density(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(Math.Tau);

    // Abramowitz and Stegun, 26.2.16: right to five decimals.
    private static double Below(double z)
    {
        var t = 1 / (1 + (0.33267 * Math.Abs(z)));
        var tail = Density(z) * t * (0.4361836 + (t * (-0.1201676 + (t * 0.9372980))));
        return z >= 0 ? 1 - tail : tail;
    }
}
