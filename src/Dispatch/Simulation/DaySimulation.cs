using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;
using static System.FormattableString;

namespace VppWorker.Dispatch.Simulation;

/// <summary>A trip of a simulated day, and when it is booked.</summary>
internal sealed record DayBooking(Trip Trip, DateTimeOffset BookedAt);

/// <summary>
/// Drives a day. Trucks follow their assignments through the day's delays and report them, and a <see cref="PoolSimulation"/> answers as
/// the worker would. Time only moves forward, and the pool hears of a delay only from a truck that has met it.
/// </summary>
internal sealed class DaySimulation
{
    private const string NetworkName = "day";

    private readonly RoadNetwork network;
    private readonly DispatchRules rules;
    private readonly IDayDelays delays;
    private readonly CancellationToken cancellation;
    private readonly PoolSimulation pool;
    private readonly EmptyRuns emptyRuns;
    private readonly Dictionary<string, Truck> trucks = [];
    private readonly Dictionary<string, List<Truck>> legsByVehicle = [];
    private readonly List<Refusal> refusals = [];

    /// <summary>
    /// A truck is queued again whenever it may have become due at another time. Entries that are out of date are passed over.
    /// </summary>
    private readonly PriorityQueue<Truck, DateTimeOffset> due = new();
    private readonly PriorityQueue<Report, DateTimeOffset> lateStarts = new();
    private DateTimeOffset now;
    private long batches;

    public DaySimulation(RoadNetwork network, DispatchRules rules, Solve solve, IDayDelays delays, CancellationToken cancellation)
    {
        this.network = network;
        this.rules = rules;
        this.delays = delays;
        this.cancellation = cancellation;
        emptyRuns = new EmptyRuns(network);
        pool = new PoolSimulation(new MemoryPool([], Publish), NetworkName, new OneNetwork(network), rules, solve, cancellation);
    }

    /// <summary>False drives the plan unchanged.</summary>
    public bool SendsReports { get; init; } = true;

    public async Task<DrivenDay> RunAsync(IEnumerable<DayBooking> bookings)
    {
        Queue<IGrouping<DateTimeOffset, Trip>> toBook =
            new(bookings.GroupBy(booking => booking.BookedAt, booking => booking.Trip).OrderBy(trips => trips.Key));
        while (NextMoment(toBook) is { } moment)
        {
            cancellation.ThrowIfCancellationRequested();
            now = Times.Later(now, moment);
            await pool.AdvanceToAsync(now);
            if (toBook.Count > 0 && toBook.Peek().Key <= now)
                await pool.ReceiveAsync(NewBatch() with { Trips = [.. toBook.Dequeue().Select(trip => new Booking(trip))] });

            await SendAsync([.. TakeLateStarts()]);
            await SendAsync(DriveOn());
        }

        List<Truck> driven = [.. trucks.Values.OrderBy(truck => truck.First.TripId, StringComparer.Ordinal)];
        return DrivenDay.Of(driven, rules.Options, SendsReports, refusals, pool.Runs);
    }

    private DateTimeOffset? NextMoment(Queue<IGrouping<DateTimeOffset, Trip>> toBook)
    {
        DateTimeOffset?[] moments =
        [
            pool.NextClosing,
            toBook.Count > 0 ? toBook.Peek().Key : null,
            due.TryPeek(out _, out DateTimeOffset drives) ? drives : null,
            lateStarts.TryPeek(out _, out DateTimeOffset reports) ? reports : null,
        ];
        return moments.Min();
    }

    private async Task SendAsync(List<Report> reports)
    {
        if (SendsReports && reports.Count > 0)
            await pool.ReceiveAsync(NewBatch() with { Reports = reports });
    }

    private Batch NewBatch()
    {
        batches++;
        var stamp = new BatchStamp(batches, Invariant($"day-{batches}"), SentAt: now, ReceivedAt: now, TraceParent: null);
        return new Batch(stamp, NetworkName, Trips: [], Cancellations: [], Unreadable: []);
    }

    private void Publish(PoolChanges changes)
    {
        refusals.AddRange(changes.Rejections.Select(rejection => rejection.Refusal));
        foreach (Assignment assignment in changes.Revisions.Select(revision => revision.Assignment).OfType<Assignment>())
        {
            if (trucks.TryGetValue(assignment.TripId, out Truck? truck))
                truck.Follow(assignment, now);
            else
                truck = AddTruck(assignment);
            due.Enqueue(truck, truck.Due);
        }
    }

    private Truck AddTruck(Assignment first)
    {
        DateTimeOffset earliest = first.Request.EarliestDeparture ?? first.ReadyAt;
        var truck = new Truck(first, network, readyAt: Times.UpToMillisecond(earliest + delays.LateStartOf(first.TripId)));
        trucks.Add(first.TripId, truck);
        if (truck.ReadyAt > Times.UpToMillisecond(earliest))
            lateStarts.Enqueue(new Report(first.TripId, Place.AtNode(first.Trip.Nodes[0]), truck.ReadyAt), earliest);
        if (first.Trip.VehicleId is { } vehicleId)
        {
            legsByVehicle.TryAdd(vehicleId, []);
            if (legsByVehicle[vehicleId].Where(leg => leg.HasArrived).MaxBy(leg => leg.Timeline.Count) is { } previous)
                truck.ComeFrom(previous, emptyRuns);
            legsByVehicle[vehicleId].Add(truck);
        }

        return truck;
    }

    private IEnumerable<Report> TakeLateStarts()
    {
        while (lateStarts.TryPeek(out _, out DateTimeOffset time) && time <= now)
            yield return lateStarts.Dequeue();
    }

    /// <summary>Lets every truck that is due drive on, and returns what they report.</summary>
    private List<Report> DriveOn()
    {
        List<Report> reports = [];
        while (due.TryPeek(out Truck? truck, out DateTimeOffset time) && time <= now)
        {
            due.Dequeue();
            if (truck.HasArrived || truck.Due != time || WaitsForItsVehicle(truck))
                continue;

            if (!HoldsForPartner(truck) && truck.DriveOn(delays) is { } report)
                reports.Add(report);
            if (truck.HasArrived)
                FreeVehicleOf(truck);
            else
                due.Enqueue(truck, truck.Due);
        }

        return reports;
    }

    private List<Truck> LegsOf(Truck truck) => truck.First.Trip.VehicleId is { } vehicleId ? legsByVehicle[vehicleId] : [];

    private bool WaitsForItsVehicle(Truck truck) =>
        truck.Index == 0 && LegsOf(truck).Exists(leg => !leg.HasArrived && (leg.Index > 0 || leg.Plan.Departure < truck.Plan.Departure));

    private void FreeVehicleOf(Truck arrived)
    {
        foreach (Truck leg in LegsOf(arrived).Where(leg => leg.Index == 0 && !leg.HasArrived))
        {
            leg.ComeFrom(arrived, emptyRuns);
            due.Enqueue(leg, leg.Due);
        }
    }

    /// <summary>Partners who are less than a minute apart close up among themselves, with no word from the pool.</summary>
    private bool HoldsForPartner(Truck truck)
    {
        string tripId = truck.First.TripId;
        Platoon? platoon = truck.Assignment.Platoons.LastOrDefault(platoon => platoon.IndexOn(tripId) <= truck.Index);
        int driven = truck.Index - (platoon?.IndexOn(tripId) ?? 0);
        if (platoon is null || driven >= platoon.EdgeCount())
            return false;

        return platoon.Members
            .Where(member => trucks[member.TripId].Index == member.RouteIndex + driven)
            .Select(member => trucks[member.TripId])
            .Any(partner => truck.TryHoldUntil(partner.Due));
    }
}
