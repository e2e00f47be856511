using System.CommandLine;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch;
using VppWorker.Dispatch.Simulation;
using VppWorker.Formats;
using VppWorker.Formats.Trips;
using VppWorker.Solver.Networks;
using VppWorker.Worker.Dispatching;
using VppWorker.Worker.Planning;
using VppWorker.Worker.Replay;
using VppWorker.Worker.Windowing;

namespace VppWorker.Worker.Commands;

/// <summary><c>vpp simulate</c>: drives a day through the worker's own rules, on a simulated clock and with no services.</summary>
internal sealed class SimulateCommand(Command command)
{
    /// <summary>Without a time of their own, all trips are booked this long before the first may leave.</summary>
    private static readonly TimeSpan BookedAhead = TimeSpan.FromHours(2);

    private readonly Option<string> networkFile = Flag.Add(
        command, "--network", "FILE", "OpenStreetMap (PBF or XML), GraphML, GeoJSON or an edge list, gzipped or not.", isRequired: true);
    private readonly Option<string> tripFile = Flag.Add(
        command, "--trips", "FILE", "CSV, TSV, an .xlsx workbook or a JSON batch; - is standard input.", isRequired: true);
    private readonly Option<string> delayFile = Flag.Add(
        command, "--delays", "FILE", "The day's late starts and slow roads, as JSON, gzipped or not. Default: a day drawn from --seed.");
    private readonly Option<bool> noReports = AddNoReports(command);
    private readonly PlanOutput output = new(command);
    private readonly PlanningFlags planningFlags = new(command);
    private readonly TripFlags tripFlags = new(command);
    private readonly NetworkFlags networkFlags = new(command);

    public static Command Create()
    {
        var command = new Command("simulate", "Drives a trip file through a day of delays, as the worker would. Needs no services.");
        command.SetAction(new SimulateCommand(command).RunAsync);
        return command.WithExamples(
            "vpp simulate --network edges.csv --trips trips.csv --preset eu --out driven.json --map driven.html",
            "vpp simulate --network edges.csv --trips trips.csv --delays monday.json --no-reports --out driven.json");
    }

    private static Option<bool> AddNoReports(Command command)
    {
        var flag = new Option<bool>("--no-reports") { Description = "Nobody reports a delay, so the plan is driven unchanged." };
        command.Options.Add(flag);
        return flag;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string networkPath = parsed.GetRequiredValue(networkFile);
        string tripPath = parsed.GetRequiredValue(tripFile);
        string? delayPath = parsed.GetValue(delayFile);
        PlanOptions options = planningFlags.Apply(parsed, new PlanOptions());
        if (options.RouteOnly)
            throw new InputException("--route-only plans have no times, so there is no day to drive.");
        output.Check(parsed, [networkPath, tripPath, delayPath ?? tripPath, .. networkFlags.Files(parsed)]);
        TripTable trips = TripFile.Read(tripPath, tripFlags.Options(parsed) with { ReadsBookingTimes = true }, cancellation);
        if (!trips.HasTimes)
        {
            throw new InputException(
                $"{tripPath}: no column was read as earliest_departure, and a day needs times. "
                + "Add one, or map yours with --column earliest_departure=HEADER.");
        }

        DelayFile? listed = delayPath is null ? null : DelayFile.Read(delayPath, cancellation);
        RoadNetwork network = networkFlags.Read(parsed, networkPath, cancellation).Network;
        trips = trips.WithDepartures(DateTimeOffset.UtcNow).MatchedTo(network);
        Terminal.WriteLines(trips.ReportLines());
        Terminal.WriteLines(trips.WarningsFor(options, network));
        Terminal.WriteLines(listed?.WarningsFor(trips, network) ?? []);

        DispatchRules rules = new DispatchSettings(options, new WindowSettings()).ToRules();
        var simulation = new DaySimulation(network, rules, PlanRunner.Solve, DelaysOf(listed, options), cancellation)
        {
            SendsReports = !parsed.GetValue(noReports),
        };
        List<RejectedTripDocument> repeated = [];
        DrivenDay day = await simulation.RunAsync(BookingsOf(trips.WithoutRepeats(repeated)));

        PlanDocument driven = SimulatedPlan.SumUp(day.Driven, day.Refusals, day.Runs, network, options);
        IReadOnlyList<RejectedTripDocument> unplanned =
            trips.WithLines([.. repeated, .. driven.Rejected.WithSuggestions(trips.Trips, network)]);
        output.Write(parsed, driven with { Rejected = [.. trips.Rejected, .. unplanned] }, network);
        Terminal.WriteLines(TourNotices.Of(driven, trips.Trips, network));
        if (day.Driven.Count == 0)
            throw new InputException($"{tripPath}: every trip was rejected.");
        Terminal.WriteLines(DaySummary.Lines(day, options, delayPath, simulation.SendsReports));
        return ExitCodes.Done;
    }

    private static IDayDelays DelaysOf(DelayFile? listed, PlanOptions options) => listed is null
        ? new DrawnDelays(options.Seed)
        : new ListedDelays(
            listed.LateStarts,
            listed.SlowRoads.Select(road => new SlowRoad(road.From, road.To, road.Start, road.End, road.Extra)));

    private static List<DayBooking> BookingsOf(TripTable table)
    {
        DateTimeOffset usual = (table.Trips.Min(trip => trip.EarliestDeparture) - BookedAhead).GetValueOrDefault();
        return [.. table.Trips.Select(trip => new DayBooking(trip, table.BookingTimes.GetValueOrDefault(trip.Id, usual)))];
    }
}
