using System.CommandLine;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Formats;
using VppWorker.Formats.Files;
using VppWorker.Persistence;
using VppWorker.Persistence.History;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Submitting;
using static System.FormattableString;

namespace VppWorker.Worker.Commands;

/// <summary><c>vpp replan</c>: asks the worker to plan a pool's published trips again together.</summary>
internal sealed class ReplanCommand(Command command)
{
    private readonly Option<string> network = Flag.Add(command, "--network", "NAME", "The trips' network.", isRequired: true);
    private readonly Option<string> pool = Flag.Add(command, "--pool", "P", "Their pool. Default: default.");
    private readonly Option<string> from = Flag.Add(command, "--from", "TIME", "Only trips that are to leave then or later.");
    private readonly Option<string> to = Flag.Add(command, "--to", "TIME", "Only trips that are to leave before then.");
    private readonly Option<bool> wait = new("--wait") { Description = "Waits until it is done, and prints what it has gained." };

    public static Command Create()
    {
        var command = new Command("replan", "Plans booked trips again together. Only gains worth a new assignment are published.");
        var replan = new ReplanCommand(command);
        command.Add(replan.wait);
        command.SetAction(replan.RunAsync);
        return command.WithExamples(
            "vpp replan --network germany --wait", "vpp replan --network germany --pool north --from 2030-01-07 --to 2030-01-08");
    }

    private static string Describe(ReviewOutcome outcome)
    {
        if (outcome.Trips == 0)
            return "No trip can be planned again: the pool has none in the range that is yet to leave.";

        string planned = $"Planned {UserText.Count(outcome.Trips, "trip")} again";
        return outcome.Revised == 0
            ? $"{planned}; no change was worth a new assignment."
            : Invariant($"{planned}; {outcome.Revised:N0} got a new assignment, and the cost fell by {outcome.Gain:N0} (modelled).");
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var range = new ReplanRequest { From = parsed.Time(from), To = parsed.Time(to) };
        if (range.To <= range.From)
            throw new InputException("--to must be after --from.");

        var batch = new TripBatch
        {
            BatchId = $"replan-{Guid.CreateVersion7():N}",
            Network = parsed.Name(network)!,
            Pool = parsed.Name(pool) ?? TripBatch.DefaultPool,
            Replan = range,
            Requires = [Features.Replanning],
        };
        WorkerSettings settings = WorkerSettings.Load();
        await using Database? database = parsed.GetValue(wait) ? new Database(settings.Postgres) : null;
        DateTimeOffset sentAt = DateTimeOffset.UtcNow;
        await BatchSender.SendAsync(settings, [batch], cancellation);
        Terminal.WriteLine($"Sent the request as batch {batch.BatchId}.");
        if (database is null)
            return ExitCodes.Done;

        await SubmissionOutcome.UntilPlannedAsync(database, [batch.BatchId], sentAt, cancellation);
        Terminal.WriteLine(Describe(await database.ReviewOutcomeAsync(batch.BatchId, cancellation)));
        return ExitCodes.Done;
    }
}
