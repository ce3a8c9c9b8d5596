namespace HhcEvents.Optimizer.Search;

/// <summary>How a search cools. Temperatures are in the problem's prices.</summary>
/// <param name="Steering">The strength at the outset of the slope toward emptying cover. It fades to nothing.</param>
internal readonly record struct Cooling(double From, double To, double Steering = 0)
{
    public double TemperatureAt(double done) => From * Math.Pow(To / From, done);

    public double SteeringAt(double done) => Steering * Math.Clamp((Knob.Of("SEND", 0.8) - done) / Knob.Of("SFADE", 0.3), 0, 1);
}
