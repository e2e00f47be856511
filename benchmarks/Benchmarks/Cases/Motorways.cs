using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Benchmarks.Cases;

/// <summary>Generated freight: the distorted grid at forty times the size, driven at 80 km/h, with a stop at every node.</summary>
internal static class Motorways
{
    private const int Scale = 40;
    private const double MetresPerMinute = 80_000 / 60.0;

    /// <summary>Crossing trips under the EU's rules and priced time. Every third driver is in mid-shift.</summary>
    public static Case Freight(int side, int trips)
    {
        Case town = new Grid(side).Timed(trips, minutes: Math.Max(60, trips / 2));
        var builder = new RoadNetworkBuilder(CoordinateSystem.Planar);
        for (int node = 0; node < town.Network.NodeCount; node++)
        {
            Position at = town.Network.PositionOf(node);
            builder.MarkStop(builder.AddNode(town.Network.IdOf(node), new Position(Scale * at.X, Scale * at.Y)));
        }

        foreach (Road road in Enumerable.Range(0, town.Network.EdgeCount).Select(town.Network.RoadAt))
        {
            double metres = Scale * road.LengthMetres;
            builder.AddRoad(new Road(road.From, road.To, metres, 60 * Math.Round(metres / MetresPerMinute), metres));
        }

        var midShift = new DriverState(TimeSpan.FromHours(2), TimeSpan.FromHours(2), TimeSpan.FromHours(3));
        Trip[] withDrivers = [.. town.Problem.Trips.Select((trip, index) => index % 3 == 0 ? trip with { Driver = midShift } : trip)];
        PlanningOptions options = PlanningOptions.Preset(DriverRules.Eu) with { MinPlatoonTime = TimeSpan.Zero, TimeMargin = 0 };
        return new Case($"motorways{side}-{trips}", new PlanningProblem(builder.Build(), withDrivers, options));
    }
}
