using VppWorker.Solver.Networks;
using static System.FormattableString;

namespace VppWorker.Formats.Networks;

/// <summary>Doubts the units of a network, by a sample of its edges. A planar network may be an abstract one, and is not judged.</summary>
internal static class Plausibility
{
    private const int SampleSize = 500;

    /// <summary>Below this, the rounding of coordinates and durations hides everything.</summary>
    private const double ShortestJudgedMetres = 20;

    // No road is shorter than the straight line, and few are three times as long. Miles for kilometres give 0.62, and feet 3.28.
    private const double LeastWinding = 0.7;
    private const double MostWinding = 3;

    private const double LeastKmPerHour = 6;
    private const double MostKmPerHour = 200;

    public static IEnumerable<string> Doubts(RoadNetwork network)
    {
        if (network.Coordinates != CoordinateSystem.Geographic)
            yield break;

        List<double> windings = [];
        List<double> speeds = [];
        for (int edge = 0; edge < network.EdgeCount; edge += 1 + (network.EdgeCount / SampleSize))
        {
            Road road = network.RoadAt(edge);
            Position[] line = [network.PositionOf(road.From), .. road.Bends.Span, network.PositionOf(road.To)];
            double drawn = Coordinates.LengthOf(line, network.Coordinates);
            if (drawn < ShortestJudgedMetres || road.LengthMetres == 0)
                continue;
            windings.Add(road.LengthMetres / drawn);
            if (road.DurationSeconds > 0)
                speeds.Add(3.6 * road.LengthMetres / road.DurationSeconds);
        }

        if (Median(windings) is (< LeastWinding or > MostWinding) and double winding)
        {
            yield return Invariant($"a typical edge's length is {winding:0.#####} times the distance between its ends; check the units: ")
                + "lengths must be in metres, unless the column is called length_km, length_mi or length_ft.";
        }

        if (Median(speeds) is (< LeastKmPerHour or > MostKmPerHour) and double speed)
        {
            yield return Invariant($"a typical edge is driven at a speed of {speed:0.##} km/h; check the units: ")
                + "durations must be in seconds, unless the column is called duration_min or duration_h.";
        }
    }

    private static double? Median(List<double> values)
    {
        values.Sort();
        return values.Count == 0 ? null : values[values.Count / 2];
    }
}
