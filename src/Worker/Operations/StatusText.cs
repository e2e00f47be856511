using VppWorker.Contracts.Messages;
using VppWorker.Persistence.Operations;

namespace VppWorker.Worker.Operations;

/// <summary>A <see cref="SystemStatus"/> for a person.</summary>
internal static class StatusText
{
    /// <summary>A worker reports every 2 s.</summary>
    private const double SilentAfterSeconds = 10;

    public static IEnumerable<string> Lines(SystemStatus status) =>
    [
        .. status.Queues is { } queues ? QueueLines(queues) : [],
        .. status.Database is { } database ? DatabaseLines(database, status.At) : [],
    ];

    private static IEnumerable<string> QueueLines(IReadOnlyList<QueueStatus> queues)
    {
        yield return $"{"Queue",-26}{"Waiting",9}{"Consumers",11}";
        foreach (QueueStatus queue in queues)
            yield return $"{queue.Name,-26}{queue.Waiting,9}{queue.Consumers,11}";
        if (queues.Any(queue => queue is { Name: Topology.Requests, Consumers: 0 }))
            yield return "No worker is consuming. Start one with 'vpp run'.";
        yield return "";
    }

    private static IEnumerable<string> DatabaseLines(DatabaseStatus status, DateTimeOffset now) =>
    [
        .. WorkerLines(status.Workers),
        .. WindowLines("Open windows", status.OpenWindows, now),
        .. WindowLines("Closed windows not yet planned", status.UnplannedWindows, now),
        $"Outbox: {status.Outbox.Waiting} waiting"
            + (status.Outbox.Oldest is { } oldest ? $", the oldest stored {Relative(oldest, now)}" : "")
            + (status.Outbox.Parked > 0 ? $"; {status.Outbox.Parked} too large for the broker" : ""),
        .. RefusalLines(status.Outbox.Refused),
        "",
        "In the last day",
        $"Rejected trips: {string.Join(", ", status.RejectedTrips.Select(r => $"{r.Value} {r.Key}").DefaultIfEmpty("none"))}",
        .. Latest(
            "Refused messages",
            [.. status.RefusedMessages.Select(r => $"{r.RefusedAt:HH:mm:ss}Z {r.BatchId ?? "(no id)"} {r.Code}: {r.Message}")]),
        .. Latest(
            "Plans that fell back", [.. status.Fallbacks.Select(f => $"{f.CreatedAt:HH:mm:ss}Z {f.PlanId} to {f.Algorithm}: {f.Reason}")]),
    ];

    private static IEnumerable<string> WorkerLines(IReadOnlyList<WorkerStatus> workers)
    {
        yield return workers.Count == 0 ? "Workers: none" : $"Workers: {workers.Count}";
        foreach (WorkerStatus worker in workers)
        {
            string state = worker switch
            {
                { SilentSeconds: > SilentAfterSeconds } =>
                    $"silent for {worker.SilentSeconds:0} s. It was killed, is frozen, or cannot write to the database.",
                { Problems: [] } => "ready",
                _ => $"not ready. {string.Join(' ', worker.Problems)}",
            };
            yield return $"  {worker.Name} ({worker.Version}): {state}";
        }
    }

    private static IEnumerable<string> RefusalLines(long refused)
    {
        if (refused == 0)
            yield break;
        yield return $"The broker refuses events: {refused} wait for room in a subscriber's queue. The other queues have them.";
        yield return "  'rabbitmqctl list_queues name messages arguments policy' shows which queue is at its limit.";
    }

    private static IEnumerable<string> WindowLines(string title, WindowBacklog windows, DateTimeOffset now)
    {
        yield return windows.Count == 0 ? $"{title}: none" : $"{title}: {windows.Count}, with {windows.Trips} trips";
        foreach (WindowStatus window in windows.Oldest)
        {
            string attempts = window.Attempts > 0 ? $", solve attempt {window.Attempts}" : "";
            yield return $"  {window.Network}/{window.Pool}: {window.Trips} trips, due {Relative(window.ClosesAt, now)}{attempts}";
        }

        if (windows.Count > windows.Oldest.Count)
            yield return $"  and {windows.Count - windows.Oldest.Count} more";
    }

    private static IEnumerable<string> Latest(string title, string[] entries) => entries.Length switch
    {
        0 => [$"{title}: none"],
        < DatabaseStatus.Listed => [$"{title}: {entries.Length}", .. entries.Select(entry => $"  {entry}")],
        _ => [$"{title}: the latest {entries.Length}", .. entries.Select(entry => $"  {entry}")],
    };

    private static string Relative(DateTimeOffset time, DateTimeOffset now) =>
        time > now ? $"in {(time - now).TotalSeconds:0} s" : $"{(now - time).TotalSeconds:0} s ago";
}
