using System.CommandLine;
using VppWorker.Persistence.History;

namespace VppWorker.Worker.Commands;

internal static class PlansCommand
{
    public static Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Prints a JSON array." };
        var command = new Command("plans", "Lists the stored plans and replays, oldest first.") { json };
        Option<string> networkFlag = Flag.Add(command, "--network", "NAME", "Only this network's.");
        Option<string> poolFlag = Flag.Add(command, "--pool", "P", "Only this pool's.");
        Option<string> lastFlag = Flag.Add(command, "--last", "N", "Only the newest N.");
        command.SetDatabaseAction(async (parsed, database, cancellation) =>
        {
            int most = parsed.Between(lastFlag, 1, int.MaxValue) ?? int.MaxValue;
            List<PlanListing> plans = await database.ListPlansAsync(parsed.Name(networkFlag), parsed.Name(poolFlag), most, cancellation);
            if (parsed.GetValue(json))
                Listing.WriteJson(plans);
            else
                WriteTable(plans);
            return ExitCodes.Done;
        });
        return command.WithExamples("vpp plans --last 10", "vpp plans --network germany --json");
    }

    private static void WriteTable(List<PlanListing> plans) => Listing.WriteTable(
        plans,
        ("PLAN", plan => $"{plan.PlanId}"),
        ("STORED", plan => $"{plan.CreatedAt.UtcDateTime:s}Z"),
        ("NETWORK", plan => $"{plan.Network} v{plan.NetworkVersion}"),
        ("POOL", plan => $"{plan.Pool}"),
        ("ALGORITHM", plan => $"{plan.Algorithm}"),
        ("TRIPS", plan => $"{plan.TripCount}"),
        ("REJECTED", plan => $"{plan.RejectedCount}"),
        ("SAVING", plan => $"{(plan.SoloCost > 0 ? 100 * (1 - (plan.Cost / plan.SoloCost)) : 0):0.00}%"),
        ("KIND", plan => $"{(plan.Replay ? $"replay of {plan.ReplayOf}" : "live")}"));
}
