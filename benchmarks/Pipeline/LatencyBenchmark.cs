using System.Diagnostics;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Benchmarks.Pipeline;

/// <summary>From a window's close until a subscriber has its last event, less the time in the solver.</summary>
internal static class LatencyBenchmark
{
    private const int WarmUpWindows = 5, Windows = 15;

    public static async Task<IReadOnlyList<Figure>> RunAsync(Servers servers) =>
    [
        await MeasureAsync(servers, trips: 10),
        await MeasureAsync(servers, trips: 1000),
    ];

    private static async Task<Figure> MeasureAsync(Servers servers, int trips)
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync(servers);
        await SampleLoad.PrepareAsync(sandbox);
        sandbox.Settings["Window:MaxSeconds"] = "0.3";
        sandbox.Settings["Planning:Effort"] = "0.1";
        await sandbox.StartWorkerAsync();
        var load = new SampleLoad(1);

        List<double> milliseconds = [];
        EventCollector events = await sandbox.CollectEventsAsync();
        for (int window = 1; window <= WarmUpWindows + Windows; window++)
        {
            await sandbox.Broker.PublishAsync(load.Batch(trips, $"pool-{window}"));
            await Eventually.TrueAsync(() => events.Deliveries.Count >= window * (trips + 1), () => $"the events of window {window}");

            DateTime lastEvent = DateTime.UtcNow - Stopwatch.GetElapsedTime(events.Deliveries.Last().ReceivedAt);
            // The time at which it was due, so that a late close counts too.
            DateTime solved = await sandbox.ScalarAsync<DateTime>("""
                SELECT least(closes_at, closed_at) + make_interval(secs => solve_seconds)
                FROM plans JOIN windows ON windows.id = window_id ORDER BY created_at DESC LIMIT 1
                """);
            if (window > WarmUpWindows)
                milliseconds.Add((lastEvent - solved).TotalMilliseconds);
        }

        double median = Figure.Median(milliseconds);
        return new Figure(
            $"Close to last event outside the solver, {trips:N0} trips",
            $"{median:N0} ms (worst of {Windows}: {milliseconds.Max():N0})");
    }
}
