using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>
/// Drives a day with people at the wheel, whom a <see cref="PoolSimulation"/> knows only by their positions, and then the same people on
/// their own. They keep their own record, and use none of the planner's times, hours or platoons but what their assignments say.
/// </summary>
internal sealed class HumanDay(RoadNetwork network, DispatchRules rules, Solve solve, IDayDelays delays, CancellationToken cancellation)
{
    private const string NetworkName = "day";

    /// <summary>A day that goes on for so long after its last deadline holds a trip that is never let go.</summary>
    private const double MostOverdue = 14 * 24 * Seconds.Hour;

    private readonly HoursLaw law = HoursLaw.Of(rules.Options.DriverRules);
    private readonly EmptyRoute emptyRoute = new(network);
    private readonly Haulage haulage = new();
    private readonly Dictionary<string, Lorry> lorries = [];
    private readonly Dictionary<string, GuidedRun> runs = [];
    private readonly Dictionary<string, (Assignment First, double ToldAt)> firsts = [];
    private readonly Dictionary<string, Assignment> lasts = [];
    private readonly List<Refusal> refusals = [];
    private double lastDeadline;
    private DateTimeOffset clock;
    private long batches;

    /// <summary>Draws the drivers, their mishaps and the noise.</summary>
    public int Seed { get; init; }

    /// <summary>Whether positions come with the tachograph's activity and hours.</summary>
    public bool HasTachographs { get; init; }

    /// <summary>False drives the plan unchanged.</summary>
    public bool SendsReports { get; init; } = true;

    /// <summary>Sees each batch just before the pool does.</summary>
    public Action<Batch>? OnBatch { get; init; }

    /// <summary>Sees each change of the pool, and its time, just before the drivers do.</summary>
    public Action<PoolChanges, DateTimeOffset>? OnChange { get; init; }

    private PositionFeed Feed => field ??= new PositionFeed(Seed, HasTachographs);

    private PoolSimulation Pool =>
        field ??= new PoolSimulation(new MemoryPool([], Publish), NetworkName, new OneNetwork(network), rules, solve, cancellation);

    /// <summary>The network must be geographic, since positions are.</summary>
    public async Task<HumanRecord> RunAsync(IEnumerable<DayBooking> bookings)
    {
        await DriveGuidedAsync(new(bookings.GroupBy(booking => booking.BookedAt, booking => booking.Trip).OrderBy(trips => trips.Key)));
        Dictionary<string, Run> alone = DriveAlone();
        CostModel prices = CostModel.Of(rules.Options);
        IEnumerable<HumanTrip> trips = runs.Values.OrderBy(run => run.Trip.Id, StringComparer.Ordinal).Select(run => new HumanTrip(
            firsts[run.Trip.Id].First, lasts[run.Trip.Id], run, new Outcome(run, prices), new Outcome(alone[run.Trip.Id], prices)));
        return new HumanRecord([.. trips], refusals, Pool.Runs);
    }

    private async Task DriveGuidedAsync(Queue<IGrouping<DateTimeOffset, Trip>> toBook)
    {
        for (double now = double.NegativeInfinity; NextMoment(now, toBook) is var due && double.IsFinite(due);)
        {
            cancellation.ThrowIfCancellationRequested();
            now = Haulage.TickAfter(now, due);
            DateTimeOffset time = Seconds.ToTime(now);
            while (toBook.TryPeek(out IGrouping<DateTimeOffset, Trip>? trips) && trips.Key <= time)
                await SendAsync(trips.Key, [.. toBook.Dequeue().Select(trip => new Booking(trip))], []);
            await AdvanceToAsync(time);
            if (Feed.TakeDue(now) is { Count: > 0 } reports)
                await SendAsync(time, [], reports);

            haulage.Advance(now);
            if (SendsReports)
                Feed.Sense(now);
            haulage.Drive(now);
            if (now > lastDeadline + MostOverdue && runs.Values.FirstOrDefault(run => run.Arrived is null) is { } stuck)
                throw new InvalidOperationException($"Trip '{stuck.Trip.Id}' has not arrived two weeks after the day's last deadline.");
        }
    }

    private double NextMoment(double now, Queue<IGrouping<DateTimeOffset, Trip>> toBook)
    {
        double[] moments =
        [
            haulage.WakesAt,
            Feed.NextDue,
            Feed.NextSensing(now + Seconds.Tick),
            Pool.NextClosing is { } closing ? Seconds.Of(closing) : double.PositiveInfinity,
            toBook.Count > 0 ? Seconds.Of(toBook.Peek().Key) : double.PositiveInfinity,
        ];
        return moments.Min();
    }

    /// <summary>Each vehicle drives its legs in the order in which it did when it was guided.</summary>
    private Dictionary<string, Run> DriveAlone()
    {
        var alone = new Haulage();
        CostModel prices = CostModel.Of(rules.Options);
        foreach (Lorry guided in haulage.Lorries)
        {
            var lorry = new Lorry(new Driver(guided.Driver.Habits, law), emptyRoute);
            alone.Lorries.Add(lorry);
            foreach (Trip trip in guided.Done.Select(run => run.Trip))
            {
                (Assignment first, double toldAt) = firsts[trip.Id];
                var run = new LoneRun(trip, SoloCourseOf(first.Trip), lorry.Driver, MishapsOf(trip), delays, prices)
                {
                    NotBefore = toldAt + rules.Notice.TotalSeconds,
                };
                lorry.Add(run, firsts[guided.Done[0].Trip.Id].ToldAt);
            }
        }

        for (double now = double.NegativeInfinity; alone.WakesAt is var due && double.IsFinite(due);)
        {
            cancellation.ThrowIfCancellationRequested();
            now = Haulage.TickAfter(now, due);
            alone.Advance(now);
            alone.Drive(now);
        }

        return alone.Lorries.SelectMany(lorry => lorry.Done).ToDictionary(run => run.Trip.Id);
    }

    private Course SoloCourseOf(PlannedTrip trip)
    {
        IReadOnlyList<string> nodes = trip.SoloNodes ?? trip.Nodes;
        return new Course(network, nodes, new Skipped(trip.SkippedAtStart, trip.SkippedAtEnd).OnOtherRoute(trip.Nodes, nodes));
    }

    private Mishaps MishapsOf(Trip trip) => Mishaps.Draw(Draws.For(Seed, $"trip\0{trip.Id}"));

    private async Task SendAsync(DateTimeOffset time, List<Booking> trips, List<Report> reports)
    {
        await AdvanceToAsync(time);
        batches++;
        var stamp = new BatchStamp(batches, FormattableString.Invariant($"day-{batches}"), clock, clock, TraceParent: null);
        var batch = new Batch(stamp, NetworkName, trips, Cancellations: [], Unreadable: []) { Reports = reports };
        OnBatch?.Invoke(batch);
        await Pool.ReceiveAsync(batch);
    }

    /// <summary>In steps, so that the clock shows the time at which a window is planned.</summary>
    private async Task AdvanceToAsync(DateTimeOffset time)
    {
        while (Pool.NextClosing is { } closing && closing <= time)
        {
            clock = Times.Later(clock, closing);
            await Pool.AdvanceToAsync(closing);
        }

        clock = Times.Later(clock, time);
    }

    private void Publish(PoolChanges changes)
    {
        OnChange?.Invoke(changes, clock);
        refusals.AddRange(changes.Rejections.Select(rejection => rejection.Refusal));
        foreach (Assignment assignment in changes.Revisions.Select(revision => revision.Assignment).OfType<Assignment>())
        {
            GuidedRun? run = runs.GetValueOrDefault(assignment.TripId);
            var orders = new Orders(assignment.Trip, assignment.Platoons, network, known: run?.Orders.Course);
            lasts[assignment.TripId] = assignment;
            if (run is null)
                AddRun(assignment, orders);
            else
                run.Follow(orders, Seconds.Of(clock));
        }
    }

    private void AddRun(Assignment first, Orders orders)
    {
        Trip trip = first.Request with { EarliestDeparture = first.Request.EarliestDeparture ?? first.ReadyAt };
        string name = trip.VehicleId is { } vehicleId ? $"vehicle\0{vehicleId}" : $"of trip\0{trip.Id}";
        if (!lorries.TryGetValue(name, out Lorry? lorry))
        {
            lorry = new Lorry(new Driver(Habits.Draw(Draws.For(Seed, name)), law), emptyRoute);
            lorries.Add(name, lorry);
            haulage.Lorries.Add(lorry);
            if (SendsReports)
                Feed.Fit(lorry, name);
        }

        var run = new GuidedRun(trip, orders, lorry.Driver, MishapsOf(trip), delays) { Others = runs };
        runs.Add(trip.Id, run);
        firsts.Add(trip.Id, (first, Seconds.Of(clock)));
        lastDeadline = Math.Max(lastDeadline, Math.Max(run.Ready, Seconds.Of(trip.LatestArrival ?? first.Arrival)));
        lorry.Add(run, Seconds.Of(clock));
        if (SendsReports)
            Feed.AnnounceLateStart(run);
    }
}
