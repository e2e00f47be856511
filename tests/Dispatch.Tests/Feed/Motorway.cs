using VppWorker.Solver.Networks;

namespace VppWorker.Dispatch.Tests.Feed;

/// <summary>
/// One way along the equator from m0 to m30, of 20 km and 15 minutes an edge. Every second node is a stop. A longer road leaves it at m5,
/// passes north, and joins it again at m8.
/// </summary>
internal static class Motorway
{
    public const double KmPerMinute = 80.0 / 60;

    public static RoadNetwork Open { get; } = Build(isClosed: false);

    /// <summary>Without the edge from m6 to m7.</summary>
    public static RoadNetwork Closed { get; } = Build(isClosed: true);

    public static Position At(double east, double north = 0) => new(east / 111.195, north / 111.195);

    private static RoadNetwork Build(bool isClosed)
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Geographic);
        int[] nodes = [.. Enumerable.Range(0, 31).Select(index => builder.AddNode($"m{index}", At(20 * index)))];
        for (int index = 0; index < 30; index++)
        {
            if (!isClosed || index != 6)
                Add(nodes[index], nodes[index + 1], km: 20);
            if (index > 0 && index % 2 == 0)
                builder.MarkStop(nodes[index], $"Rasthof {index}");
        }

        int north = builder.AddNode("north", At(130, 40));
        Add(nodes[5], north, km: 50);
        Add(north, nodes[8], km: 50);
        return builder.Build();

        void Add(int from, int to, double km) => builder.AddRoad(new Road(from, to, 1000 * km, 45 * km, 1000 * km));
    }
}
