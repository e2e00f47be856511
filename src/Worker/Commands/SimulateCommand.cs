using System.CommandLine;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Simulation;
using VppWorker.Dispatch.Simulation.Humans;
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
        command, "--network", "FILE", NetworkFlags.FileHelp, isRequired: true);
    private readonly Option<string> tripFile = Flag.Add(
        command, "--trips", "FILE", "CSV, TSV, an .xlsx workbook or a JSON batch; - is standard input.", isRequired: true);
    private readonly Option<string> delayFile = Flag.Add(
        command, "--delays", "FILE", "The day's late starts and slow roads, as JSON, gzipped or not. Default: a day drawn from --seed.");
    private readonly Option<string> drivers = Flag.Add(
        command, "--drivers", "exact|human", "exact (default) obey, and report each delay. human have habits, and send noisy positions.");
    private readonly Option<bool> tachograph = Flag.AddSwitch(
        command, "--tachograph", "Human drivers' positions come with their activity and hours.");
    private readonly Option<bool> noReports = Flag.AddSwitch(
        command, "--no-reports", "Nobody reports a delay, so the plan is driven unchanged.");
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
            "vpp simulate --network edges.csv --trips trips.csv --preset eu --drivers human --tachograph --out driven.json",
            "vpp simulate --network edges.csv --trips trips.csv --delays monday.json --no-reports --out driven.json");
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string networkPath = parsed.GetRequiredValue(networkFile);
        string tripPath = parsed.GetRequiredValue(tripFile);
        string? delayPath = parsed.GetValue(delayFile);
        PlanOptions options = planningFlags.Apply(parsed, new PlanOptions());
        if (options.RouteOnly)
            throw new InputException("--route-only plans have no times, so there is no day to drive.");
        bool areHuman = AreDriversHuman(parsed);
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
        if (areHuman && network.Coordinates != CoordinateSystem.Geographic)
            throw new InputException($"{networkPath}: --drivers human sends positions, so the network needs longitudes and latitudes.");
        trips = trips.WithDepartures(DateTimeOffset.UtcNow).MatchedTo(network);
        Terminal.WriteLines(trips.ReportLines());
        Terminal.WriteLines(trips.WarningsFor(options, network));
        Terminal.WriteLines(listed?.WarningsFor(trips, network) ?? []);

        DispatchRules rules = new DispatchSettings(options, new WindowSettings()).ToRules();
        IDayDelays delays = DelaysOf(listed, options);
        bool sendsReports = !parsed.GetValue(noReports);
        List<RejectedTripDocument> repeated = [];
        List<DayBooking> bookings = BookingsOf(trips.WithoutRepeats(repeated));
        (PlanDocument driven, IEnumerable<string> summary) = await (areHuman ? DriveHumansAsync() : DriveExactlyAsync());

        IReadOnlyList<RejectedTripDocument> unplanned =
            trips.WithLines([.. repeated, .. driven.Rejected.WithSuggestions(trips.Trips, network)]);
        output.Write(parsed, driven with { Rejected = [.. trips.Rejected, .. unplanned] }, network);
        Terminal.WriteLines(TourNotices.Of(driven, trips.Trips, network));
        if (driven.Trips.Count == 0)
            throw new InputException($"{tripPath}: every trip was rejected.");
        Terminal.WriteLine(DaySummary.Heading(driven.Trips.Count, options, delayPath, sendsReports));
        Terminal.WriteLines(summary);
        return ExitCodes.Done;

        async Task<(PlanDocument, IEnumerable<string>)> DriveExactlyAsync()
        {
            var simulation = new DaySimulation(network, rules, PlanRunner.Solve, delays, cancellation) { SendsReports = sendsReports };
            DrivenDay day = await simulation.RunAsync(bookings);
            return (SimulatedPlan.SumUp(day.Driven, day.Refusals, day.Runs, network, options), DaySummary.Lines(day, options));
        }

        async Task<(PlanDocument, IEnumerable<string>)> DriveHumansAsync()
        {
            var simulation = new HumanDay(network, rules, PlanRunner.Solve, delays, cancellation)
            {
                Seed = options.Seed,
                HasTachographs = parsed.GetValue(tachograph),
                SendsReports = sendsReports,
            };
            HumanRecord day = await simulation.RunAsync(bookings);

            // A position may be refused under its vehicle's name, which is no trip of the file.
            HashSet<string> booked = [.. bookings.Select(booking => booking.Trip.Id)];
            List<Refusal> ofTrips = day.Refusals.FindAll(refusal => booked.Contains(refusal.TripId));
            PlanDocument record = SimulatedPlan.SumUp(TrueTrips.Of(day, network), ofTrips, day.Runs, network, options);
            return (record, HumanDaySummary.Lines(day, options));
        }
    }

    private bool AreDriversHuman(ParseResult parsed) => parsed.GetValue(drivers)?.ToLowerInvariant() switch
    {
        "human" => true,
        not (null or "exact") => throw parsed.Refuse(drivers, "exact or human"),
        _ => parsed.GetValue(tachograph) ? throw new InputException("--tachograph needs --drivers human.") : false,
    };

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
