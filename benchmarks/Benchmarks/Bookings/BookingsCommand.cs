using System.CommandLine;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Trips;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Benchmarks.Bookings;

/// <summary>
/// Measures how much of the saving of planning at once is left when trips are booked over time, and what replanning wins back.
/// </summary>
internal sealed class BookingsCommand
{
    private const int Windows = 20;

    private readonly Argument<string> networkFile = new("network");
    private readonly Argument<string> tripFile = new("trips");
    private readonly Option<int> seed = new("--seed") { Description = "Draws the order of booking" };
    private readonly Option<DriverRules?> preset = new("--preset") { Description = "Plan with a preset's options" };
    private readonly Option<double> ahead = new("--ahead") { Description = "Seconds of replanning ahead", DefaultValueFactory = _ => 1800 };
    private readonly Option<string[]> ways = new("--way")
    {
        Description = "replan: on request; ahead: by itself; rolling: ahead, while bookings go on; hold: with and without holds",
        DefaultValueFactory = _ => ["replan", "ahead"],
    };

    private RoadNetwork network = null!;
    private PlanningOptions options = null!;
    private Trip[] trips = [];
    private double savingAtOnce;

    private DateTimeOffset FirstDeparture => trips.Min(trip => trip.EarliestDeparture.GetValueOrDefault());

    public static Command Create()
    {
        var run = new BookingsCommand();
        run.ways.AcceptOnlyFromAmong("replan", "ahead", "rolling", "hold");
        var command = new Command("bookings", "Book trips in random order through dispatch, and plan them again")
        {
            run.networkFile, run.tripFile, run.seed, run.preset, run.ahead, run.ways,
        };
        command.SetAction(line => run.RunAsync(line).GetAwaiter().GetResult());
        return command;
    }

    private async Task RunAsync(ParseResult line)
    {
        network = NetworkFile.Read(line.GetRequiredValue(networkFile), new NetworkReadOptions()).Network;
        trips = [.. TripFile.Read(line.GetRequiredValue(tripFile), new TripReadOptions()).Trips];
        options = line.GetValue(preset) is { } rules ? PlanningOptions.Preset(rules) : new PlanningOptions();
        options = options with { MaxHold = TimeSpan.FromMinutes(5) };
        Plan atOnce = Planner.Plan(new PlanningProblem(network, trips, options));
        savingAtOnce = atOnce.SoloCost - atOnce.Cost;
        Console.WriteLine($"{trips.Length} trips save {savingAtOnce / atOnce.SoloCost:P2} when planned at once.\n");
        Console.WriteLine("| Booked | Saving kept | Revisions a trip |\n|---|---|---|");

        var random = new Random(line.GetValue(seed));
        random.Shuffle(trips);
        var replanAhead = TimeSpan.FromSeconds(line.GetValue(ahead));
        foreach (string way in line.GetRequiredValue(ways))
        {
            await (way switch
            {
                "replan" => ReplanAsync(),
                "ahead" => AheadAsync(replanAhead),
                "rolling" => RollingAsync(replanAhead, random),
                _ => HoldAsync(),
            });
        }
    }

    private async Task ReplanAsync()
    {
        var desk = new BookingDesk(network, options);
        DateTimeOffset booked = await BookInWindowsAsync(desk, trips);
        Print("in random order", desk);
        await desk.ReplanAsync(booked);
        Print("and replanned on request", desk);
    }

    private async Task AheadAsync(TimeSpan replanAhead)
    {
        var desk = new BookingDesk(network, options, replanAhead);
        await BookInWindowsAsync(desk, trips);
        await desk.AdvanceToAsync(DateTimeOffset.MaxValue);
        Print("in random order, and replanned ahead", desk);
    }

    /// <summary>Each trip is booked one to six hours before it may leave, on the quarter hour.</summary>
    private async Task RollingAsync(TimeSpan replanAhead, Random random)
    {
        DateTimeOffset start = FirstDeparture.AddHours(-7);
        ILookup<int, Trip> byQuarter =
            trips.ToLookup(trip => (int)((trip.EarliestDeparture!.Value - start).TotalMinutes - random.Next(60, 360)) / 15);
        foreach (TimeSpan setting in new[] { TimeSpan.Zero, replanAhead })
        {
            var desk = new BookingDesk(network, options, setting);
            foreach (IGrouping<int, Trip> quarter in byQuarter.OrderBy(quarter => quarter.Key))
                await desk.BookAsync(quarter, start.AddMinutes(15 * quarter.Key));
            await desk.AdvanceToAsync(DateTimeOffset.MaxValue);
            Print(setting == TimeSpan.Zero ? "1 to 6 hours before leaving" : "and replanned ahead", desk);
        }
    }

    private async Task HoldAsync()
    {
        foreach (TimeSpan hold in new[] { TimeSpan.Zero, options.MaxHold })
        {
            var desk = new BookingDesk(network, options with { MaxHold = hold });
            await BookInWindowsAsync(desk, [.. trips.OrderBy(trip => trip.EarliestDeparture)]);
            Print($"in order of departure, with holds of {hold.TotalSeconds} s", desk);
        }
    }

    /// <summary>From two hours before the first may leave, a window a minute. Returns when all are planned.</summary>
    private async Task<DateTimeOffset> BookInWindowsAsync(BookingDesk desk, Trip[] inOrder)
    {
        DateTimeOffset time = FirstDeparture.AddHours(-2);
        foreach (Trip[] window in inOrder.Chunk((inOrder.Length + Windows - 1) / Windows))
        {
            await desk.BookAsync(window, time);
            time = time.AddMinutes(1);
        }

        await desk.AdvanceToAsync(time);
        return time;
    }

    private void Print(string way, BookingDesk desk) =>
        Console.WriteLine($"| {way} | {desk.Saving / savingAtOnce:P1} | {(double)desk.Revisions / trips.Length:0.00} |");
}
