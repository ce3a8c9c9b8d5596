using System.Globalization;
using System.Net;

namespace HhcEvents.Testing.Fakes;

/// <summary>OSRM's table service with its documented limit and errors, in a town of one-way streets.</summary>
internal sealed class FakeOsrm : LoopbackServer
{
    private int _cells;

    public int MaxTableSize { get; init; } = 100;

    /// <summary>The latitude of a place that is near no road.</summary>
    public double? OffRoad { get; init; }

    /// <summary>The latitude of a place whose roads join no others.</summary>
    public double? Island { get; init; }

    public int Cells => _cells;

    /// <summary>Going north takes twice as long as going south.</summary>
    public static double Minutes(double fromLat, double toLat) =>
        Math.Round(toLat > fromLat ? (toLat - fromLat) * 200 : (fromLat - toLat) * 100, 2);

    protected override (int Status, object Body) Answer(HttpListenerRequest request)
    {
        var path = request.RawUrl!.Split('?')[0].Split('/');
        if (path is not ["", "table", "v1", _, var points] || request.RawUrl.Length > 8000)
        {
            return (400, new { code = "InvalidUrl" });
        }

        var lats =
            points.Split(';').Select(point => double.Parse(point.Split(',')[1], CultureInfo.InvariantCulture)).ToList();
        var (sources, destinations) = (Picked("sources"), Picked("destinations"));
        if (sources.Count * destinations.Count > MaxTableSize * MaxTableSize)
        {
            return (400, new { code = "TooBig", message = "Too many table coordinates" });
        }

        if (request.QueryString["radiuses"]?.Split(';').Length == lats.Count
            && lats.IndexOf(OffRoad ?? 99) is >= 0 and var index)
        {
            var message = $"Could not find a matching segment for coordinate {index}";
            return (400, new { code = "NoSegment", message });
        }

        Interlocked.Add(ref _cells, sources.Count * destinations.Count);
        var durations = sources.Select(from =>
            destinations.Select(to => from == Island != (to == Island) ? null : (double?)Minutes(from, to) * 60));
        return (200, new { code = "Ok", durations });

        List<double> Picked(string name) =>
            request.QueryString[name]?
                .Split(';')
                .Select(each => lats[int.Parse(each, CultureInfo.InvariantCulture)])
                .ToList() ?? lats;
    }
}
