using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using VppWorker.Dispatch;
using VppWorker.Dispatch.Drafts;
using VppWorker.Persistence;
using VppWorker.Persistence.Windows;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Messaging;
using VppWorker.Worker.Windowing;

namespace VppWorker.Worker.Planning;

/// <summary>
/// Sees a window through, asking less of the solver the more often it has failed. An attempt is counted in the database before it begins,
/// since one that kills the process cannot be counted after. An outage or a shutdown takes its count back.
/// </summary>
internal sealed partial class PlanWindowHandler(
    string queue, Database database, WindowPlanner planner, DispatchRules rules, TimeProvider clock, ILogger<PlanWindowHandler> logger)
    : IDeliveryHandler
{
    /// <summary>
    /// Attempts that an outage broke off. The database was not there to take their counts back, so the next attempt uses them.
    /// </summary>
    private readonly ConcurrentDictionary<Guid, bool> interrupted = [];

    public string Queue => queue;

    public async Task<string?> HandleAsync(Delivery delivery, CancellationToken cancellation)
    {
        if (PlanWindow.Read(delivery.Body.Span) is not { } command)
            return "unreadable: this is not a command to plan a window.";

        // Each earlier delivery may have died in an attempt. Any attempt beyond those is another copy's, and this one is stale.
        // Dropping it strands nothing: a window keeps its time to be queued again until it is planned.
        int mostSoFar = int.CreateSaturating(command.Attempts + delivery.EarlierDeliveries);
        var fallbacks = new Fallbacks();
        while (await BeginAsync(command.WindowId, mostSoFar, cancellation) is { } attempt)
        {
            SolveMode mode = fallbacks.ModeOf(attempt.Number);
            if (await TryPlanAsync(attempt, mode, cancellation))
                break;
            cancellation.ThrowIfCancellationRequested();
            if (mode == SolveMode.DriveAlone)
                fallbacks.CountExceptionAlone();
            mostSoFar = attempt.Number;
        }

        return null;
    }

    /// <summary>The window stays in line, and its command is queued again in time.</summary>
    public Task GiveUpAsync(Delivery delivery, CancellationToken cancellation) => Task.CompletedTask;

    private async Task<WindowAttempt?> BeginAsync(Guid windowId, int mostSoFar, CancellationToken cancellation)
    {
        // A window may need two solves. After that long, its worker is taken to hang.
        DateTimeOffset overdue = clock.Now() + (2 * rules.TimeLimit) + (2 * PlanWindow.Patience);
        WindowAttempt? attempt = interrupted.ContainsKey(windowId)
            ? await database.CountAttemptAsync(windowId, 0, int.MaxValue, overdue, cancellation)
            : await database.CountAttemptAsync(windowId, 1, mostSoFar, overdue, cancellation);
        interrupted.TryRemove(windowId, out _);
        return attempt;
    }

    private async Task<bool> TryPlanAsync(WindowAttempt attempt, SolveMode mode, CancellationToken cancellation)
    {
        if (mode != SolveMode.AsConfigured)
            LogFallback(attempt.WindowId, attempt.Number - 1, mode == SolveMode.DriveAlone ? "drive alone" : "are rejected");

        try
        {
            await planner.PlanAsync(attempt, mode, cancellation);
            return true;
        }
        catch (Exception error)
            when (cancellation.IsCancellationRequested || Outage.Explains(error) || SchemaFaults.IsAboutTheSchema(error))
        {
            // A missing column or privilege is for an operator to mend. Asking less of the solver would only cost trips.
            await TakeBackAsync(attempt.WindowId);
            throw;
        }
        catch (Exception error) when (mode != SolveMode.RejectAll)
        {
            LogCrash(error, attempt.WindowId, attempt.Number);
            return false;
        }
    }

    private async Task TakeBackAsync(Guid windowId)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        try
        {
            await database.CountAttemptAsync(windowId, -1, int.MaxValue, clock.Now() + PlanWindow.Patience, patience.Token);
        }
        catch (Exception error) when (error is OperationCanceledException || Outage.Explains(error))
        {
            interrupted[windowId] = true;
        }
    }

    [LoggerMessage(LogLevel.Error, "Attempt {Attempt} at window {WindowId} failed")]
    private partial void LogCrash(Exception error, Guid windowId, int attempt);

    [LoggerMessage(LogLevel.Error, "Window {WindowId} has failed {Failures} times, so its trips {Consequence}")]
    private partial void LogFallback(Guid windowId, int failures, string consequence);
}
