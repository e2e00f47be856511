using System.CommandLine;
using VppWorker.Contracts.Plans;
using VppWorker.Formats;
using VppWorker.Formats.Plans;
using VppWorker.Formats.Trips;
using VppWorker.Solver.Networks;
using VppWorker.Worker.Planning;

namespace VppWorker.Worker.Commands;

/// <summary><c>vpp plan</c>: from two files to a plan, with no services.</summary>
internal sealed class PlanCommand(Command command)
{
    private readonly Option<string> networkFile = Flag.Add(
        command, "--network", "FILE", NetworkFlags.FileHelp, isRequired: true);
    private readonly Option<string> tripFile = Flag.Add(
        command, "--trips", "FILE", "CSV, TSV, an .xlsx workbook or a JSON batch; - is standard input.", isRequired: true);
    private readonly PlanOutput output = new(command);
    private readonly PlanningFlags planningFlags = new(command);
    private readonly TripFlags tripFlags = new(command);
    private readonly NetworkFlags networkFlags = new(command);

    public static Command Create()
    {
        var command = new Command("plan", "Plans a trip file on a network file. Needs no services.");
        var plan = new PlanCommand(command);
        command.SetAction((parsed, cancellation) => Task.FromResult(plan.Run(parsed, cancellation)));
        return command.WithExamples(
            "vpp plan --network roads.osm.pbf --trips trips.csv --out plan.json --map plan.html",
            "vpp plan --network edges.csv --stops truck-parking.csv --trips trips.csv --preset us --cost-per-hour 40",
            "vpp plan --network edges.csv --trips orders.csv --time-zone Europe/Berlin --column latest_arrival=Frist",
            "vpp plan --network edges.csv --trips trips.csv --route-only --algorithm ht-ap-ocg");
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        // The network is read last: it takes longest, and a mistake elsewhere should not wait for it.
        string networkPath = parsed.GetRequiredValue(networkFile);
        string tripPath = parsed.GetRequiredValue(tripFile);
        PlanOptions options = planningFlags.Apply(parsed, new PlanOptions());
        output.Check(parsed, [networkPath, tripPath, .. networkFlags.Files(parsed)]);
        TripTable trips = TripFile.Read(tripPath, tripFlags.Options(parsed) with { IgnoreTimes = options.RouteOnly }, cancellation);
        if (!trips.HasTimes)
            options = WithoutTimes(options, tripPath);
        RoadNetwork network = networkFlags.Read(parsed, networkPath, cancellation).Network;
        trips = trips.WithDepartures(DateTimeOffset.UtcNow).MatchedTo(network);
        Terminal.WriteLines(trips.ReportLines());
        Terminal.WriteLines(trips.WarningsFor(options, network));

        PlanDocument plan;
        using (var progress = new ProgressLine("planning"))
        {
            var request = new PlanRequest(Guid.CreateVersion7().ToString(), network, trips.Trips, options)
            {
                Progress = progress,
            };
            plan = PlanRunner.Run(request, cancellation);
        }

        IReadOnlyList<RejectedTripDocument> unplanned = trips.WithLines(plan.Rejected.WithSuggestions(trips.Trips, network));
        output.Write(parsed, plan with { Rejected = [.. trips.Rejected, .. unplanned] }, network);
        Terminal.WriteLines(TourNotices.Of(plan, trips.Trips, network));
        return plan.Trips.Count > 0 ? ExitCodes.Done : throw new InputException($"{tripPath}: every trip was rejected.");
    }

    /// <summary>Trips without times imply a route-only plan, which not every option fits.</summary>
    private static PlanOptions WithoutTimes(PlanOptions options, string tripPath)
    {
        options = options with { RouteOnly = true };
        try
        {
            _ = options.ToSolverOptions();
            return options;
        }
        catch (InvalidOptionException error)
        {
            throw new InputException(
                $"{PlanningFlags.FlagOf(error.Key)} {error.Problem}. No column of {tripPath} was read as earliest_departure; "
                + "add one, or map yours with --column earliest_departure=HEADER.",
                error);
        }
    }
}
