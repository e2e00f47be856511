using System.Diagnostics;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Benchmarks.Pipeline;

/// <summary>One worker with one pool whose trips are all on the road. Each report comes in a message of its own.</summary>
internal static class ReportBenchmark
{
    private const int Trips = 5000;
    private const int WarmUpReports = 5000;
    private const int OnTimeReports = 10_000;
    private const int WarmUpLateReports = 5;
    private const int LateReports = 41;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    /// <summary>Long enough to plan all the trips before the first may leave.</summary>
    private static readonly TimeSpan Lead = TimeSpan.FromSeconds(40);

    /// <summary>The trips leave within this, so that the benchmark need not wait long for all to be on the road.</summary>
    private static readonly TimeSpan Spread = TimeSpan.FromSeconds(20);

    public static async Task<IReadOnlyList<Figure>> RunAsync(Servers servers)
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync(servers);
        await SampleLoad.PrepareAsync(sandbox);
        sandbox.Settings["Window:MaxSeconds"] = "0.3";
        sandbox.Settings["Window:MaxTrips"] = "5000";
        sandbox.Settings["Planning:Effort"] = "0.1";
        sandbox.Settings["Planning:MinNoticeSeconds"] = "10";

        // Dear time at the origin sends everyone off at once, and cheap time on the way makes it worth waiting for a late partner.
        sandbox.Settings["Planning:CostPerKm"] = "0.5";
        sandbox.Settings["Planning:CostPerHour"] = "30";
        sandbox.Settings["Planning:CostPerHourAtOrigin"] = "3000";
        sandbox.Settings["Planning:MaxDelaySeconds"] = "1800";
        await sandbox.StartWorkerAsync();
        EventCollector events = await sandbox.CollectEventsAsync();

        var load = new SampleLoad(1);
        List<PlatoonAssignment> trips = await SendOffAsync(sandbox, load, events);
        return [await MeasureOnTimeAsync(sandbox, load, trips, events), await MeasureLateAsync(sandbox, load, trips, events)];
    }

    private static async Task<List<PlatoonAssignment>> SendOffAsync(Sandbox sandbox, SampleLoad load, EventCollector events)
    {
        DateTimeOffset start = DateTimeOffset.UtcNow + Lead;
        TripBatch batch = load.Batch(Trips);
        await sandbox.Broker.PublishAsync(batch with
        {
            Trips = [.. batch.Trips.Select((trip, number) => trip with { EarliestDeparture = start + (Spread * number / Trips) })],
        });
        await Eventually.TrueAsync(() => events.Deliveries.Count > Trips, () => $"{Trips} assignments", Patience);

        List<PlatoonAssignment> trips = events.OfType(EventTypes.PlatoonAssignment)
            .ConvertAll(received => received.As<PlatoonAssignment>());
        DateTimeOffset lastDeparture = trips.Max(trip => trip.Departure!.Value);
        await Eventually.TrueAsync(() => DateTimeOffset.UtcNow > lastDeparture, () => "the last departure", Patience);
        return trips;
    }

    private static async Task<Figure> MeasureOnTimeAsync(
        Sandbox sandbox, SampleLoad load, List<PlatoonAssignment> trips, EventCollector events)
    {
        int eventsBefore = events.Deliveries.Count;
        await SendAsync(WarmUpReports);
        long began = Stopwatch.GetTimestamp();
        await SendAsync(OnTimeReports);
        double rate = OnTimeReports / Stopwatch.GetElapsedTime(began).TotalSeconds;

        int caused = events.Deliveries.Count - eventsBefore;
        return new Figure(
            $"On-time reports, {Trips:N0} trips on the road",
            $"{rate:N0} a second, {caused} events");

        async Task SendAsync(int count)
        {
            long due = count + await StoredAsync();
            foreach (int[] group in Enumerable.Range(0, count).Chunk(200))
                await Task.WhenAll(group.Select(number => sandbox.Broker.PublishAsync(OnTime(trips[number % trips.Count]))));
            await Eventually.TrueAsync(async () => await StoredAsync() >= due, () => $"{count} reports", Patience);
        }

        TripBatch OnTime(PlatoonAssignment trip) => Reporting(load, trip.TripId, trip.Nodes[^1], trip.Arrival!.Value.AddSeconds(20));

        Task<long> StoredAsync() => sandbox.ScalarAsync<long>("SELECT count(*) FROM batches");
    }

    /// <summary>Each late vehicle misses a platoon that it was to join on its way.</summary>
    private static async Task<Figure> MeasureLateAsync(
        Sandbox sandbox, SampleLoad load, List<PlatoonAssignment> trips, EventCollector events)
    {
        List<double> milliseconds = [];
        int eventsBefore = events.Deliveries.Count;
        foreach (PlatoonAssignment trip in trips.Where(trip => trip.Platoons.Count > 1).Take(WarmUpLateReports + LateReports))
        {
            RoutePoint meeting = trip.Platoons[1].Join;
            int seen = events.Deliveries.Count;
            long began = Stopwatch.GetTimestamp();
            await sandbox.Broker.PublishAsync(Reporting(load, trip.TripId, meeting.Node, meeting.Time.AddMinutes(8)));
            await Eventually.TrueAsync(() => Answer() is not null, () => $"the answer to {trip.TripId}", Patience);
            milliseconds.Add(Stopwatch.GetElapsedTime(began, Answer()!.ReceivedAt).TotalMilliseconds);

            ReceivedEvent? Answer() => events.Deliveries.Skip(seen).FirstOrDefault(received =>
                received["tripId"] == trip.TripId && received.Json.GetProperty("delays").GetArrayLength() > 0);
        }

        double eventsEach = (events.Deliveries.Count - eventsBefore) / (double)milliseconds.Count;
        milliseconds.RemoveRange(0, WarmUpLateReports);
        double median = Figure.Median(milliseconds);
        return new Figure(
            $"From a late report to its revision, {Trips:N0} trips on the road",
            $"{median:N0} ms (worst of {milliseconds.Count}: {milliseconds.Max():N0}), {eventsEach:0} events each");
    }

    private static TripBatch Reporting(SampleLoad load, string tripId, string node, DateTimeOffset at) =>
        load.Batch(0) with { Reports = [new TripReport { TripId = tripId, Node = node, At = at }] };
}
