using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Methods;

/// <summary>Algorithm 4, one-step cosine grouping: the trips that head within a right angle of the first, and the rest.</summary>
internal static class Ocg
{
    /// <summary>Takes each trip's vector from origin to destination on a plane, and returns the indexes of each half in order.</summary>
    public static (int[] Along, int[] Against) Split(ReadOnlySpan<Position> directions)
    {
        List<int> along = [];
        List<int> against = [];
        for (int trip = 0; trip < directions.Length; trip++)
        {
            double dot = (directions[0].X * directions[trip].X) + (directions[0].Y * directions[trip].Y);
            if (dot >= 0)
                along.Add(trip);
            else
                against.Add(trip);
        }

        return ([.. along], [.. against]);
    }

    public static (int[] Along, int[] Against) Split(IPlacedGraph network, IReadOnlyList<Leg> legs)
    {
        var ends = new Position[2 * legs.Count];
        for (int leg = 0; leg < legs.Count; leg++)
        {
            ends[2 * leg] = network.PositionOf(legs[leg].Origin);
            ends[(2 * leg) + 1] = network.PositionOf(legs[leg].Destination);
        }

        var plane = new LocalPlane(network.Coordinates, ends);
        var directions = new Position[legs.Count];
        for (int leg = 0; leg < legs.Count; leg++)
        {
            Position from = plane.Project(ends[2 * leg]);
            Position to = plane.Project(ends[(2 * leg) + 1]);
            directions[leg] = new Position(to.X - from.X, to.Y - from.Y);
        }

        return Split(directions);
    }
}
