using System.Diagnostics.Metrics;
using System.Text.Json;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Persistence.Outbox;
using VppWorker.Worker.Health;
using Tag = System.Collections.Generic.KeyValuePair<string, object?>;

namespace VppWorker.Worker.Telemetry;

/// <summary>
/// The worker's instruments, fed after each commit.
/// None is tagged by pool or network: clients choose those names, so there is no bound on them.
/// </summary>
internal sealed class WorkerMetrics
{
    private const string Outcome = "outcome";

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.01, 0.03, 0.1, 0.3, 1, 2, 5, 10, 20, 30, 45, 60, 120, 300, 900, 3600],
    };

    private static readonly InstrumentAdvice<int> Trips =
        new() { HistogramBucketBoundaries = [1, 3, 10, 30, 100, 300, 1000, 2000, 5000, 10_000] };

    private readonly Counter<long> trips, fallbacks, deadLetters;
    private readonly Counter<long> reports;
    private readonly Counter<double> soloCost;
    private readonly UpDownCounter<double> saving;
    private readonly Histogram<int> windowSize;
    private readonly Histogram<double> solveTime, assignmentDelay;

    public WorkerMetrics(IMeterFactory meters, WorkerHealth health, TimeProvider clock)
    {
        Meter meter = meters.Create("VppWorker.Worker");
        trips = meter.CreateCounter<long>("vpp.trips", "{trip}", "Trips and amendments answered, by outcome");
        reports = meter.CreateCounter<long>("vpp.reports", "{report}", "Reports from the road, by outcome");
        windowSize = meter.CreateHistogram("vpp.window.size", "{trip}", "Trips in a planned window", tags: null, Trips);
        solveTime = meter.CreateHistogram("vpp.solve.duration", "s", "Time in the solver for a stored plan", tags: null, Seconds);
        assignmentDelay =
            meter.CreateHistogram("vpp.assignment.delay", "s", "From a trip's arrival to its stored assignment", tags: null, Seconds);
        soloCost = meter.CreateCounter<double>("vpp.plan.solo_cost", "{cost}", "What the planned trips would cost alone");
        // The paper's own methods can cost more than driving alone, and a counter may not fall.
        saving = meter.CreateUpDownCounter<double>("vpp.plan.saving", "{cost}", "The modelled saving of the stored plans");
        fallbacks = meter.CreateCounter<long>("vpp.plan.fallbacks", "{plan}", "Plans not made by the configured method");
        deadLetters = meter.CreateCounter<long>("vpp.dead_letters", "{message}", "Messages set aside, by where they came from");
        meter.CreateObservableGauge("vpp.outbox.waiting", () => Outbox.Waiting, "{message}", "Messages stored and not yet sent");
        meter.CreateObservableGauge(
            "vpp.outbox.age",
            () => Math.Max(0, (clock.GetUtcNow() - Outbox.Oldest)?.TotalSeconds ?? 0),
            "s",
            "Age of the oldest unsent message");
        meter.CreateObservableGauge("vpp.outbox.refused", () => Outbox.Refused, "{message}", "Messages that a full queue has refused");
        meter.CreateObservableGauge("vpp.windows.unplanned", () => Windows.Unplanned, "{window}", "Closed windows that have no plan yet");
        meter.CreateObservableGauge(
            "vpp.windows.runnable", () => Windows.Runnable, "{window}", "Windows that are being planned, or only wait for a solver");
        meter.CreateObservableGauge(
            "vpp.worker.stuck",
            () => health.Problems().FirstOrDefault()?.Lasting.TotalSeconds ?? 0,
            "s",
            "How long this worker has been unable to write, consume or publish; 0 while it is ready");
    }

    /// <summary>As last seen by the <see cref="BacklogWatch"/>.</summary>
    public OutboxBacklog Outbox { get; set; } = new(0, null, 0, 0);

    /// <inheritdoc cref="Outbox"/>
    public (long Unplanned, long Runnable) Windows { get; set; }

    public void Committed(PoolChanges changes)
    {
        foreach (Rejection rejection in changes.Rejections)
            trips.Add(1, new Tag(Outcome, "rejected"), new Tag("code", rejection.Refusal.Code));
        foreach ((ReportOutcome outcome, int count) in changes.Reports.CountBy(outcome => outcome))
            reports.Add(count, new Tag(Outcome, JsonNamingPolicy.SnakeCaseLower.ConvertName(outcome.ToString())));
        if (changes.Revisions.Count(revision => revision.IsCancellation) is > 0 and var cancelled)
            trips.Add(cancelled, new Tag(Outcome, "cancelled"));
    }

    public void Planned(SolvedWindow window, PlanDocument? plan, PoolChanges changes, DateTimeOffset now)
    {
        if (window.Content.Versions.Count > 0)
            windowSize.Record(window.Content.Versions.Count);
        if (plan is null)
            return;

        solveTime.Record(plan.SolveSeconds, new Tag("stop_reason", plan.StopReason));
        soloCost.Add(plan.SoloCost);
        saving.Add(plan.SoloCost - plan.Cost);
        if (plan.Fallback is not null)
            fallbacks.Add(1, new Tag("algorithm", plan.Algorithm));

        // The other revisions are of trips that had their answer before.
        foreach (Revision revision in changes.Revisions)
        {
            if (revision.Assignment is null || window.Draft.Versions.GetValueOrDefault(revision.TripId)?.Batch.Id != revision.Batch.Id)
                continue;
            trips.Add(1, new Tag(Outcome, "assigned"));
            assignmentDelay.Record((now - revision.Batch.ReceivedAt).TotalSeconds);
        }
    }

    public void DeadLetter(string source) => deadLetters.Add(1, new Tag("source", source));
}
