using System.CommandLine;
using VppWorker.Contracts.Messages;
using VppWorker.Formats;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Files;
using VppWorker.Formats.Trips;
using VppWorker.Persistence;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Submitting;

namespace VppWorker.Worker.Commands;

/// <summary><c>vpp submit</c>: from a trip file to the worker's queue.</summary>
internal sealed class SubmitCommand(Command command)
{
    private const int RejectionsShown = 10;

    private readonly Argument<string> file = new("TRIPS") { Description = "CSV, TSV, .xlsx or a JSON batch; - is standard input." };
    private readonly Option<bool> wait =
        new("--wait") { Description = "Waits until the trips are planned, and prints what became of each." };
    private readonly Option<string> network = Flag.Add(
        command, "--network", "NAME", "The name that the network was imported under. A JSON batch may give it.");
    private readonly Option<string> pool = Flag.Add(command, "--pool", "P", "Only trips of one pool platoon together. Default: default.");
    private readonly Option<string> start = Flag.Add(
        command, "--start", "now|TIME", "Shifts all times, so that the first trip may leave then.");
    private readonly Option<string> batchId = Flag.Add(
        command, "--batch-id", "ID", "Default: a hash of the content, so that submitting a file again changes nothing.");
    private readonly Option<string> batchSize = Flag.Add(
        command, "--batch-size", "N", $"Most trips in a message. Default: {Submission.DefaultBatchSize}.");
    private readonly TripFlags tripFlags = new(command);

    public static Command Create()
    {
        var command = new Command("submit", "Publishes a trip file to the worker, as batches.");
        var submit = new SubmitCommand(command);
        command.Add(submit.file);
        command.Add(submit.wait);
        command.SetAction(submit.RunAsync);
        return command.WithExamples(
            "vpp submit trips.csv --network germany --start now --wait", "vpp submit orders.csv --network germany --pool north");
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        WorkerSettings settings = WorkerSettings.Load();
        TripTable table = tripFlags.Read(parsed, parsed.GetRequiredValue(file), cancellation);
        var submission = new Submission(table);
        bool waits = parsed.GetValue(wait);
        if (!waits || submission.IsEmpty)
            Terminal.WriteLines(submission.Rejected.Take(RejectionsShown).Select(SubmissionOutcome.Describe));
        if (submission.IsEmpty)
            throw new InputException($"{parsed.GetValue(file)}: every trip was rejected.");

        List<TripBatch> batches = ToBatches(parsed, submission, table.Batch, settings);
        await using Database? database = waits ? new Database(settings.Postgres) : null;
        DateTimeOffset sentAt = DateTimeOffset.UtcNow;
        await BatchSender.SendAsync(settings, batches, cancellation);
        string sent = UserText.Count(batches.Sum(batch => batch.Trips.Count), "trip");
        string unsent = $"; {submission.Rejected.Count} rejected and not sent";
        string ids = batches.Count == 1 ? $"batch {batches[0].BatchId}" : $"batches {batches[0].BatchId} to {batches[^1].BatchId}";
        Terminal.WriteLine($"Sent {sent} as {ids}{(submission.Rejected.Count > 0 ? unsent : "")}.");
        if (database is null)
            return ExitCodes.Done;

        SubmissionOutcome outcome = await SubmissionOutcome.AwaitAsync(database, batches, sentAt, cancellation);
        Listing.WriteLines(outcome.Lines().Concat(submission.Rejected.Select(SubmissionOutcome.Describe)));
        Terminal.WriteLines(outcome.Summary(submission.Rejected.Count));
        return ExitCodes.Done;
    }

    private List<TripBatch> ToBatches(ParseResult parsed, Submission submission, TripBatch? given, WorkerSettings settings)
    {
        string networkName = parsed.Name(network)
            ?? (given is { Network.Length: > 0 } ? given.Network : throw new InputException("submit needs --network NAME."));
        string poolName = parsed.Name(pool) ?? given?.Pool ?? TripBatch.DefaultPool;
        DateTimeOffset? first = parsed.Time(start);
        if (first is { } time)
        {
            submission.ShiftTo(
                string.Equals(parsed.GetValue(start)?.Trim(), "now", StringComparison.OrdinalIgnoreCase) ? Soonest(time, settings) : time);
        }

        // A batch file keeps its id, and stays one batch, unless the flags make it another batch.
        bool isAsGiven = given is { BatchId.Length: > 0 } && first is null && poolName == given.Pool
            && (given.Network is "" || given.Network == networkName);
        int size = parsed.Between(batchSize, 1, BatchLimits.MaxTrips) ?? (isAsGiven ? BatchLimits.MaxTrips : Submission.DefaultBatchSize);
        return submission.ToBatches(networkName, poolName, parsed.Name(batchId) ?? (isAsGiven ? given!.BatchId : null), size);
    }

    /// <summary>
    /// No trip leaves before its window has closed and its driver has had notice, and the first trips should not lose their slack to that.
    /// </summary>
    private static DateTimeOffset Soonest(DateTimeOffset now, WorkerSettings settings)
    {
        double lead = settings.Planning.MinNoticeSeconds + Math.Min(settings.Window.MaxSeconds, new Windowing.WindowSettings().MaxSeconds);
        return DateTimeOffset.FromUnixTimeSeconds(now.AddSeconds(lead).ToUnixTimeSeconds() + 2);
    }
}
