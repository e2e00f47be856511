using System.CommandLine;
using VppWorker.Contracts.Plans;
using VppWorker.Formats;
using VppWorker.Solver.Networks;
using VppWorker.Worker.Dispatching;
using VppWorker.Worker.Rehearsing;
using VppWorker.Worker.Windowing;

namespace VppWorker.Worker.Commands;

/// <summary><c>vpp rehearse</c>: the worker's own rules between standard input and output, with no services.</summary>
internal sealed class RehearseCommand(Command command)
{
    private readonly Option<string> networkFile = Flag.Add(
        command, "--network", "FILE", "OpenStreetMap (PBF or XML), GraphML, GeoJSON or an edge list, gzipped or not.", isRequired: true);
    private readonly PlanningFlags planningFlags = new(command);
    private readonly NetworkFlags networkFlags = new(command);

    public static Command Create()
    {
        var command = new Command("rehearse", "Answers batches on standard input with the worker's events, one a line. Needs no services.");
        command.SetAction(new RehearseCommand(command).RunAsync);
        return command.WithExamples("vpp rehearse --network edges.csv --preset eu < feed.jsonl > events.jsonl");
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string networkPath = parsed.GetRequiredValue(networkFile);
        if (networkPath == "-")
            throw new InputException("--network must be a file, since standard input holds the batches.");
        PlanOptions options = planningFlags.Apply(parsed, new PlanOptions());
        if (options.RouteOnly)
            throw new InputException("--route-only plans have no times, and the worker's assignments need them.");
        RoadNetwork network = networkFlags.Read(parsed, networkPath, cancellation).Network;

        using var lines = new StandardLines();
        var settings = new DispatchSettings(options, new WindowSettings());
        var rehearsal = new Rehearsal(network, settings, lines.Write, Terminal.WriteLine, cancellation);
        while (await lines.ReadAsync(cancellation) is { } line)
        {
            await rehearsal.TakeAsync(line);
            lines.Flush();
        }

        rehearsal.End();
        return ExitCodes.Done;
    }
}
