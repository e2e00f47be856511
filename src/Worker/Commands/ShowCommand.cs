using System.CommandLine;
using VppWorker.Formats;
using VppWorker.Formats.Files;
using VppWorker.Persistence;
using VppWorker.Persistence.Networks;
using VppWorker.Persistence.Plans;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Commands;

internal static class ShowCommand
{
    public static Command Create()
    {
        var id = new Argument<string>("PLAN_ID") { Description = "As 'vpp plans' or an event gives it." };
        var command = new Command("show", "Prints a stored plan, as it was made.") { id };
        var output = new PlanOutput(command);
        command.SetDatabaseAction(async (parsed, database, cancellation) =>
        {
            output.Check(parsed);
            StoredPlan plan = await FindAsync(database, parsed.GetRequiredValue(id), cancellation);
            using NetworkCache networks = WorkerSettings.Load().Cache.NetworksOf(database);
            output.Write(parsed, plan.Document, output.NeedsNetwork(parsed) ? await networks.GetAsync(plan.NetworkId, cancellation) : null);
            if (plan.ReplayOf is not null)
                Terminal.WriteLine($"This is a replay of {plan.ReplayOf}. It was never published.");
            return ExitCodes.Done;
        });
        return command.WithExamples("vpp show 01b8f0c2-7a4e-7c31-9d55-3f6a1c0e8b42 --out plan.json --map plan.html");
    }

    public static async Task<StoredPlan> FindAsync(Database database, string planId, CancellationToken cancellation) =>
        (Guid.TryParse(planId, out Guid id) ? await database.FindPlanAsync(id, cancellation) : null)
        ?? throw new InputException($"there is no plan {UserText.Quote(planId)}; 'vpp plans' lists them.");
}
