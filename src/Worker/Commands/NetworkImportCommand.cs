using System.CommandLine;
using VppWorker.Formats;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks;
using VppWorker.Persistence;
using VppWorker.Persistence.Networks;
using VppWorker.Solver.Networks;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Commands;

internal static class NetworkImportCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = NetworkFlags.FileHelp };
        var command = new Command("import", "Stores a network as a new version of a name. Later windows are planned on it.") { file };
        Option<string> nameFlag = Flag.Add(command, "--name", "NAME", "What batches call the network.", isRequired: true);
        var flags = new NetworkFlags(command);
        command.SetDatabaseAction(async (parsed, database, cancellation) =>
        {
            string name = parsed.Name(nameFlag)!;
            string path = parsed.GetRequiredValue(file);
            // The schema is seen to while the file is read.
            Task migrated = WorkerSettings.Load().Database.Migrate
                ? Task.Run(() => database.MigrateAsync(cancellation), cancellation)
                : Task.CompletedTask;
            NetworkImport import = flags.Read(parsed, path, WorkerSettings.Load().Planning.Preset, cancellation);
            RoadNetwork network = import.Network;
            if (import.FindId(id => id.Contains('\0')) is { } unfit)
            {
                throw new InputException(
                    $"{path}: node {UserText.Quote(unfit)} has a NUL character in its id, which the database cannot hold.");
            }

            if (Enumerable.Range(0, network.NodeCount).Select(network.StopNameOf).FirstOrDefault(HasNul) is { } stop)
                throw new InputException($"stop {UserText.Quote(stop)} has a NUL character in its name, which the database cannot hold.");

            await migrated;
            int version;
            using (var progress = new ProgressLine("storing the network"))
            {
                version = await database.ImportNetworkAsync(
                    name, network, Path.GetFileName(path), TimeProvider.System.Now(), cancellation,
                    import.FileWithHierarchy, progress.Report);
            }

            Terminal.WriteLine($"Stored {UserText.Quote(name)} as version {version}.");
            return ExitCodes.Done;
        });
        return command.WithExamples("vpp network import hessen.osm.pbf --name hessen --platoon-roads motorway,trunk");
    }

    private static bool HasNul(string? text) => text?.Contains('\0') == true;
}
