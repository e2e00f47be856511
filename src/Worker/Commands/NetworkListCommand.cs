using System.CommandLine;
using VppWorker.Persistence.History;

namespace VppWorker.Worker.Commands;

internal static class NetworkListCommand
{
    public static Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Prints a JSON array." };
        var command = new Command("list", "Lists the stored networks, with all their versions.") { json };
        command.SetDatabaseAction(async (parsed, database, cancellation) =>
        {
            List<NetworkListing> networks = await database.ListNetworksAsync(cancellation);
            if (parsed.GetValue(json))
            {
                Listing.WriteJson(networks);
                return ExitCodes.Done;
            }

            Listing.WriteTable(
                networks,
                ("NAME", network => $"{network.Name}"),
                ("VERSION", network => $"{network.Version}"),
                ("NODES", network => $"{network.NodeCount}"),
                ("EDGES", network => $"{network.EdgeCount}"),
                ("IMPORTED", network => $"{network.ImportedAt.UtcDateTime:s}Z"),
                ("FILE", network => $"{network.Source}"));
            return ExitCodes.Done;
        });
        return command.WithExamples("vpp network list");
    }
}
