using VppWorker.Solver.Networks;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>Small networks, and the day on which they are driven.</summary>
internal static class TestNetworks
{
    public const int GridSide = 5;

    /// <summary>When the tests begin: an hour before the first trips.</summary>
    public static readonly DateTimeOffset Start = At(-60);

    /// <summary>
    /// A one-way trunk m0 to m6, of 1,000 m and a minute an edge. From s to t it is 4,900 m direct, and 5,000 m by way of m1 to m4.
    /// </summary>
    public static RoadNetwork Trunk { get; } = Build(
        [
            .. Enumerable.Range(0, 6).Select(i => ($"m{i}", $"m{i + 1}", 1000.0, 60.0)),
            ("s", "m1", 1000, 60), ("m4", "t", 1000, 60), ("s", "t", 4900, 300),
        ],
        isStop: _ => false);

    /// <summary>Two-way roads of uneven cost and time, so that detours pay.</summary>
    public static RoadNetwork Grid { get; } = BuildGrid(scale: 1, isStop: _ => false);

    /// <summary>The grid with an hour for each of its minutes. Most of its nodes are stops.</summary>
    public static RoadNetwork LongGrid { get; } = BuildGrid(scale: 60, isStop: node => node % 4 != 0);

    /// <summary>One way from h0 to h48, of 80 km and an hour an edge. Every third node is a stop, such as h3, "Rasthof 3".</summary>
    public static RoadNetwork Highway { get; } = Build(
        [.. Enumerable.Range(0, 48).Select(i => ($"h{i}", $"h{i + 1}", 80_000.0, 3600.0))], isStop: node => node > 0 && node % 3 == 0);

    /// <summary>Two-way roads, each with its minutes at 1,000 m a minute. Every node is a stop.</summary>
    public static RoadNetwork Towns(params (string From, string To, double Minutes)[] roads) => Build(
        [.. roads.SelectMany(road => new[] { road, (From: road.To, To: road.From, road.Minutes) })
            .Select(road => (road.From, road.To, 1000 * road.Minutes, 60 * road.Minutes))],
        isStop: _ => true);

    /// <summary>So many minutes after 06:00.</summary>
    public static DateTimeOffset At(double minute) => new DateTimeOffset(2030, 1, 7, 6, 0, 0, TimeSpan.Zero).AddMinutes(minute);

    private static RoadNetwork BuildGrid(int scale, Func<int, bool> isStop)
    {
        var random = new Random(3);
        List<(string, string, double, double)> roads = [];
        for (int i = 0; i < GridSide * GridSide; i++)
        {
            int east = i % GridSide < GridSide - 1 ? i + 1 : -1;
            foreach (int j in new[] { east, i + GridSide }.Where(j => j is > 0 and < GridSide * GridSide))
            {
                double cost = scale * random.Next(800_000, 1_200_000) / 1000.0;
                double seconds = scale * random.Next(50_000, 90_000) / 1000.0;
                roads.AddRange(($"n{i}", $"n{j}", cost, seconds), ($"n{j}", $"n{i}", cost, seconds));
            }
        }

        return Build(roads, isStop);
    }

    private static RoadNetwork Build(List<(string From, string To, double Metres, double Seconds)> roads, Func<int, bool> isStop)
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Geographic);
        int added = 0;
        foreach ((string from, string to, double metres, double seconds) in roads)
            builder.AddRoad(new Road(Node(from), Node(to), metres, seconds, metres));
        return builder.Build();

        int Node(string id)
        {
            int place = id[0] is 'n' or 'h' ? int.Parse(id[1..], System.Globalization.CultureInfo.InvariantCulture) : added;
            int node = builder.AddNode(id, new Position(10 + (0.01 * (place % GridSide)), 50 + (0.01 * (place / GridSide))));
            added = Math.Max(added, node + 1);
            if (isStop(place))
                builder.MarkStop(node, $"Rasthof {place}");
            return node;
        }
    }
}
