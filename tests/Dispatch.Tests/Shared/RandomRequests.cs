using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>
/// A seeded stream of trips, amendments, cancellations and requests to replan on the grid, on which most trips have partners.
/// </summary>
internal sealed class RandomRequests(Random random)
{
    private int issued;
    private List<Booking> last = [];

    public bool WithVehicles { get; init; }

    /// <summary>For the long grid: deadlines are hours away rather than minutes, and trips have roles and drivers in mid-shift.</summary>
    public bool IsFreight { get; init; }

    /// <summary>Its trips leave within so many minutes of <paramref name="from"/>.</summary>
    public Message Next(DateTimeOffset from, int minutes)
    {
        List<string> ids = [.. Enumerable.Range(issued, random.Next(5)).Select(number => $"t{number}")];
        List<string> amended = Pick(random.Next(3) == 0 ? 2 : 0);
        issued += ids.Count;
        List<Booking> trips = [.. ids.Union(amended).Select(id => Book(id, from, minutes))];
        if (random.Next(8) == 0 && last.Find(booking => !trips.Exists(other => other.Trip.Id == booking.Trip.Id)) is { } repeat)
            trips.Add(repeat);
        last = trips;

        var range = new DepartureRange(From: random.Next(2) == 0 ? null : from.AddSeconds(random.Next(minutes * 60)));
        return new Message(trips, Pick(random.Next(4) == 0 ? 2 : 0)) { Replan = random.Next(16) == 0 ? range : null };
    }

    /// <summary>Some of the latest ids, and now and then one that is yet to come.</summary>
    public List<string> Pick(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => $"t{Math.Max(0, issued + 1 - random.Next(25))}").Distinct()];

    private Booking Book(string id, DateTimeOffset from, int minutes)
    {
        const int Nodes = TestNetworks.GridSide * TestNetworks.GridSide;
        DateTimeOffset earliest = from.AddSeconds(random.Next(minutes * 60));
        string? vehicle = WithVehicles && random.Next(4) == 0 ? $"v{random.Next(6)}" : null;
        Place origin = Place.AtNode($"n{random.Next(Nodes / 2)}");
        Place destination = Place.AtNode($"n{Nodes - 1 - random.Next(Nodes / 2)}");
        var trip = new Trip(id, origin, destination)
        {
            VehicleId = vehicle,
            EarliestDeparture = earliest,
            LatestArrival = random.Next(3) == 0 && !WithVehicles ? null : earliest.AddMinutes(random.Next(13, 25)),
        };
        return new Booking(IsFreight ? AsFreight(trip, earliest) : trip, NotDeparted: random.Next(3) == 0);
    }

    private Trip AsFreight(Trip trip, DateTimeOffset earliest)
    {
        TimeSpan sinceBreak = TimeSpan.FromSeconds(random.Next(5 * 3600));
        TimeSpan sinceRest = sinceBreak + TimeSpan.FromSeconds(random.Next(4 * 3600));
        TimeSpan onDuty = sinceRest + TimeSpan.FromSeconds(random.Next(3 * 3600));
        bool statesDriver = random.Next(3) == 0;
        var allowances = new DriverAllowances { ExtendedDaysLeft = random.Next(3), ReducedRestsLeft = random.Next(4) };
        return trip with
        {
            LatestArrival = earliest + ((trip.LatestArrival - earliest) * (trip.VehicleId is null ? 60 : 240)),
            Driver = statesDriver ? new DriverState(sinceBreak, sinceRest, onDuty) : null,
            Allowances = statesDriver && random.Next(2) == 0 ? allowances : null,
            Loading = TimeSpan.FromMinutes(40 * random.Next(3)),
            Unloading = TimeSpan.FromMinutes(50 * random.Next(3)),
            CanLead = random.Next(5) > 0,
            CanFollow = random.Next(8) > 0,
            FleetId = $"f{random.Next(3)}",
        };
    }
}
