using System.Globalization;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>
/// Trucks that are on the road during the run, in pairs on one edge each. They send noisy positions, one of each pair by its vehicle.
/// </summary>
internal sealed class Boxes(Sandbox sandbox, Ledger ledger, EventCollector events, int seed)
{
    /// <summary>It has other trips too, so that positions and plans contend for its lock.</summary>
    private const string Pool = "pool-0";

    private const double NoiseDegrees = 0.0004;

    /// <summary>A box falls silent here, since positions after an arrival leave no trace.</summary>
    private const double LastShare = 0.8;

    private static readonly string[][] Edges =
        [.. File.ReadLines(Repository.PathOf("samples/network.csv")).Skip(1).Select(line => line.Split(','))];

    private readonly Random random = new(seed);
    private readonly List<Truck> trucks = [];
    private readonly Dictionary<string, DateTimeOffset> lastSeen = [];
    private int batches;

    public int Positions { get; private set; }

    /// <summary>Books a pair that has just left, and sends the positions of the earlier ones.</summary>
    public async Task SendAsync()
    {
        await SendPositionsAsync();
        string[] edge = Edges[random.Next(Edges.Length)];
        DateTimeOffset left = Now().AddMinutes(-2);
        trucks.Add(new Truck($"truck-{trucks.Count}", edge, left, KnowsItsTrip: true));
        trucks.Add(new Truck($"truck-{trucks.Count}", edge, left, KnowsItsTrip: false));
        await ledger.SendAsIsAsync(NewBatch() with { Trips = [.. trucks[^2..].Select(truck => truck.Request)] });
    }

    /// <summary>Makes sure that the run has positions, however slowly it has planned.</summary>
    public async Task SendLastAsync()
    {
        await events.WaitForAsync(received => received["tripId"] == trucks[1].TripId);
        await SendPositionsAsync();
    }

    /// <summary>In whatever order the workers took them, each track has got as far as its latest position, and none was refused.</summary>
    public async Task VerifyAsync()
    {
        Dictionary<string, DateTimeOffset> tracked = (await sandbox.QueryAsync(
            "SELECT trip_id, seen_at FROM tracks", row => (row.GetString(0), row.GetFieldValue<DateTimeOffset>(1)))).ToDictionary();
        Assert.NotEmpty(lastSeen);
        Assert.All(lastSeen, seen => Assert.True(tracked.GetValueOrDefault(seen.Key) >= seen.Value, $"A position of {seen.Key} is lost."));
        Assert.DoesNotContain(events.OfType(EventTypes.TripRejected), rejection => lastSeen.ContainsKey(rejection["tripId"]!));
    }

    private static DateTimeOffset Now() => DateTimeOffset.FromUnixTimeMilliseconds(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());

    private async Task SendPositionsAsync()
    {
        DateTimeOffset now = Now();
        HashSet<string?> assigned = [.. events.OfType(EventTypes.PlatoonAssignment).Select(assignment => assignment["tripId"])];
        List<TripReport> reports = [];
        foreach (Truck truck in trucks.Where(truck => assigned.Contains(truck.TripId) && truck.ShareAt(now) < LastShare))
        {
            lastSeen[truck.TripId] = now;
            reports.Add(new TripReport
            {
                TripId = truck.KnowsItsTrip ? truck.TripId : "",
                VehicleId = truck.KnowsItsTrip ? null : truck.Request.VehicleId,
                Lon = truck.LonAt(now) + (NoiseDegrees * ((2 * random.NextDouble()) - 1)),
                Lat = truck.LatAt(now) + (NoiseDegrees * ((2 * random.NextDouble()) - 1)),
                At = now,
                Activity = truck.KnowsItsTrip ? null : "driving",
            });
        }

        Positions += reports.Count;
        if (reports.Count > 0)
            await ledger.SendAsIsAsync(NewBatch() with { Reports = reports });
    }

    private TripBatch NewBatch() => new() { BatchId = $"boxes-{++batches}", Network = SampleLoad.Network, Pool = Pool, SentAt = Now() };

    /// <summary>The edge is a row of the network: from, to, length, duration, and the longitude and latitude of each end.</summary>
    private sealed record Truck(string TripId, string[] Edge, DateTimeOffset Left, bool KnowsItsTrip)
    {
        public TripRequest Request => new()
        {
            TripId = TripId,
            VehicleId = $"vehicle of {TripId}",
            Origin = new Location { Node = Edge[0] },
            Destination = new Location { Node = Edge[1] },
            EarliestDeparture = Left,
        };

        public double ShareAt(DateTimeOffset time) => (time - Left).TotalSeconds / Number(3);

        public double LonAt(DateTimeOffset time) => double.Lerp(Number(4), Number(6), ShareAt(time));

        public double LatAt(DateTimeOffset time) => double.Lerp(Number(5), Number(7), ShareAt(time));

        private double Number(int column) => double.Parse(Edge[column], CultureInfo.InvariantCulture);
    }
}
