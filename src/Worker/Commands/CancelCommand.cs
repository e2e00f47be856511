using System.CommandLine;
using VppWorker.Contracts.Messages;
using VppWorker.Formats;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Files;
using VppWorker.Worker.Hosting;
using VppWorker.Worker.Submitting;

namespace VppWorker.Worker.Commands;

internal static class CancelCommand
{
    public static Command Create()
    {
        var ids = new Argument<string[]>("TRIP_ID") { Description = "The trips to cancel.", Arity = ArgumentArity.OneOrMore };
        var command = new Command("cancel", "Publishes cancellations. Former partners get new assignments.") { ids };
        Option<string> network = Flag.Add(command, "--network", "NAME", "The trips' network.", isRequired: true);
        Option<string> pool = Flag.Add(command, "--pool", "P", "Their pool. Default: default.");
        Option<string> sentAt = Flag.Add(
            command, "--sent-at", "TIME", "Outranks versions of the trips sent by then. Default: when it reaches a worker.");
        var notDeparted = new Option<bool>("--not-departed") { Description = "The trips never left, even if they were due to." };
        command.Options.Add(notDeparted);
        command.SetAction(async (parsed, cancellation) =>
        {
            var batch = new TripBatch
            {
                BatchId = $"cancel-{Guid.CreateVersion7():N}",
                Network = parsed.Name(network)!,
                Pool = parsed.Name(pool) ?? TripBatch.DefaultPool,
                SentAt = parsed.Time(sentAt),
                NotDeparted = parsed.GetValue(notDeparted),
                Cancel = [.. parsed.GetRequiredValue(ids).Distinct()],
            };
            // A cancellation is remembered even for an unknown id, so a mistyped flag must not pass for one.
            if (batch.Cancel.FirstOrDefault(id => id.StartsWith("--", StringComparison.Ordinal)) is { } flag
                && !parsed.Tokens.Any(token => token.Value == "--"))
            {
                throw new InputException($"cancel has no flag {UserText.Quote(flag)}. See 'vpp cancel --help'.");
            }

            if (BatchReader.Read(Submission.Encode(batch)) is ReadBatch { Rejected: [var unfit, ..] })
                throw new InputException(unfit.Message);

            await BatchSender.SendAsync(WorkerSettings.Load(), [batch], cancellation);
            Terminal.WriteLine($"Sent {UserText.Count(batch.Cancel.Count, "cancellation")} as batch {batch.BatchId}.");
            return ExitCodes.Done;
        });
        return command.WithExamples("vpp cancel order-17 order-18 --network germany");
    }
}
