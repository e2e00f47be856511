using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Tests.Feed;

/// <summary>A telematics box in a truck that a test steers. Its positions are about 25 m off.</summary>
/// <param name="tripId">Its trip.</param>
/// <param name="minuteToPlace">For a minute of the day, how many kilometres the truck is east and north of m0.</param>
internal sealed class Box(string tripId, Func<double, (double East, double North)> minuteToPlace)
{
    private readonly Random noise = new(tripId[0]);

    /// <summary>Seconds after each full minute.</summary>
    public double Phase { get; init; }

    /// <summary>Adds what else the box knows at a minute.</summary>
    public Func<Report, double, Report> Detail { get; init; } = (report, _) => report;

    /// <summary>A truck that is at these kilometres of the motorway at these minutes, and moves evenly between them.</summary>
    public static Box Along(string tripId, params (double Minute, double Km)[] marks) => new(tripId, minute => (KmAt(marks, minute), 0));

    public static double KmAt((double Minute, double Km)[] marks, double minute)
    {
        int next = Array.FindIndex(marks, mark => mark.Minute >= minute);
        if (next <= 0)
            return next == 0 ? marks[0].Km : marks[^1].Km;
        ((double from, double km), (double until, double to)) = (marks[next - 1], marks[next]);
        return km + ((to - km) * (minute - from) / (until - from));
    }

    /// <summary>What it sends at a full minute.</summary>
    public Report Sends(int minute)
    {
        double sensed = minute - (Phase / 60);
        (double east, double north) = minuteToPlace(sensed);
        Position point = Motorway.At(east + (0.08 * (noise.NextDouble() - 0.5)), north + (0.08 * (noise.NextDouble() - 0.5)));
        return Detail(new Report(tripId, Place.AtCoordinate(point.X, point.Y), Shared.TestNetworks.At(sensed)), sensed);
    }
}
