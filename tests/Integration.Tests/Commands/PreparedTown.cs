using VppWorker.Formats.Networks.Prepared;
using VppWorker.Solver.Hierarchies;
using VppWorker.Solver.Networks;

namespace VppWorker.Integration.Tests.Commands;

/// <summary>A small network with all that a prepared one can hold. A stored file pins it, so it must not change.</summary>
internal static class PreparedTown
{
    private const int Side = 6;

    /// <summary>A grid whose node "23" lies two steps east and three north, and an island.</summary>
    public static RoadNetwork Build()
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Geographic);
        for (int node = 0; node < Side * Side; node++)
        {
            var here = new Position(0.01 * (node / Side), 0.01 * (node % Side));
            builder.AddNode($"{node / Side}{node % Side}", here);
            foreach (int other in new[] { node % Side > 0 ? node - 1 : -1, node - Side }.Where(other => other >= 0))
            {
                var road = new Road(node, other, 1100, 50 + (node * other % 7), 1000 + (37 * (node + other) % 200))
                {
                    IsLocal = node == 5,
                    ClosedToPlatoons = node == 8,
                    ClosedToTripEnds = node == 9,
                    Bends = node % 4 == 0 ? new[] { new Position(here.X - 0.001, here.Y - 0.001) } : default,
                };
                builder.AddRoad(road);
                builder.AddRoad(road with { From = other, To = node });
            }
        }

        int island = builder.AddNode("Föhr", new Position(0.2, 0));
        builder.AddRoad(new Road(island, builder.AddNode("pier", new Position(0.21, 0)), 1100, 60, 1100));
        builder.MarkCutOff(island, "a ferry");
        builder.MarkStop(14, "Raststätte");
        builder.MarkStop(21);
        builder.ForbidTurn([0, 1, 7]);
        builder.ForbidTurn([6, 7, 13, 14]);
        return builder.Build();
    }

    /// <summary>With a hierarchy, which <c>network convert</c> gives only to a large network.</summary>
    public static void Write(string path)
    {
        RoadNetwork network = Build();
        using FileStream file = File.Create(path);
        PreparedNetwork.Write(file, network.With(Contraction.Of(network)), flags: "--cost length");
    }
}
