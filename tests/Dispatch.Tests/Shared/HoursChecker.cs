using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Tests.Shared;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>
/// Checks the last leg of a vehicle's day. Its driver may be over a limit, or late, only as far as a search of all lawful times finds that
/// nothing which the driver could still be told would help.
/// </summary>
internal sealed class HoursChecker(VehicleDay day, RoadNetwork network, PlanningOptions options, Sent sent, TimeSpan notice)
{
    /// <summary>A window's trips leave no sooner than its solve may take.</summary>
    private static readonly TimeSpan Solving = TimeSpan.FromSeconds(5);

    private readonly SeenTrip trip = day.Last.Trip;
    private readonly DateTimeOffset asked = day.Last.Request.EarliestDeparture!.Value;
    private readonly DateTimeOffset? deadline = day.Last.Request.LatestArrival;

    /// <summary>From then on the driver only stands at the origin.</summary>
    private DateTimeOffset Since => day.Last.Request.Driver is null ? trip.StandsSince : Later(trip.StandsSince, asked);

    private Tachograph Standing => day.At(Since) with { Overrun = TimeSpan.Zero };

    public void Check()
    {
        TimeSpan overrun = day.At(trip.Arrival).Overrun - day.At(trip.Departure).Overrun;
        if (overrun > TimeSpan.Zero || trip.LateSeconds > 0)
            CheckUnavoidable(overrun);

        TimeSpan unloading = day.At(trip.Timeline[^1].End).Overrun - day.At(trip.Arrival).Overrun;
        Assert.True(unloading == TimeSpan.Zero, $"{trip.TripId} is unloaded against the law: {trip}");
        if (!sent.HasNewsOf(trip.TripId))
        {
            TimeSpan approach = day.At(trip.Departure).Overrun - day.At(trip.Timeline[0].Start).Overrun;
            Assert.True(approach <= TimeSpan.Zero || day.Last.Request.Driver is not null, $"{trip.TripId} is readied unlawfully: {trip}");
            CheckBaseline();
        }
    }

    private static DateTimeOffset Later(params DateTimeOffset[] times) => times.Max();

    private static TimeSpan TimeOn(Road road) => TimeSpan.FromMilliseconds(Math.Round(1000 * road.DurationSeconds));

    private void CheckUnavoidable(TimeSpan overrun)
    {
        Stage[] stages = StagesFrom(trip.OccurredAt + notice + Solving);
        if (stages.Length > 0)
            stages[0] = stages[0] with { BeginsNoSplit = sent.HasNewsOf(trip.TripId) };
        Timing best = Best(stages);
        Assert.True(overrun <= best.Clock.Overrun, $"{trip.TripId} is over a limit for {overrun}, not {best.Clock.Overrun}: {trip}");

        DateTimeOffset soonest = Since + best.Arrival;
        if (trip.Delays.Count > 0 && options.TimeMargin > 0)
            soonest = Later(soonest, Since + Best(InSafeReach(stages)).Arrival);
        Assert.True(trip.LateSeconds == 0 || trip.Arrival <= soonest, $"{trip.TripId} is late, and could arrive at {soonest:s}: {trip}");

        Timing Best(Stage[] stages) => LawfulTimes.Of(Standing, stages).MinBy(way => (way.Clock.Overrun, way.Shortfall, way.Arrival))!;
    }

    /// <summary>The route, as it stands up to the last report and up to the time by which a driver can be told.</summary>
    private Stage[] StagesFrom(DateTimeOffset toldBy)
    {
        int reported = sent.FarthestReported(trip);
        return [.. network.RoadsAlong(trip.Nodes).Select(StageOf)];

        Stage StageOf(Road road, int index)
        {
            DateTimeOffset reaches = index == 0 ? Since : trip.Reaches(index, network);
            DateTimeOffset leaves = trip.Leaves(index, network);
            if (index < reported || leaves < toldBy)
                return new Stage(trip.Reaches(index + 1, network) - leaves, leaves - reaches, MayWait: false);

            DateTimeOffset ready = index == 0 ? Later(Since, asked, toldBy, sent.LateStartOf(trip)) : reaches;
            bool hasGotThere = index == 0 || index == reported || trip.Leaves(index - 1, network) < toldBy;
            TimeSpan leastWait = hasGotThere ? Later(ready, toldBy) - reaches : TimeSpan.Zero;
            return new Stage(TimeOn(road), leastWait, MayWait: index == 0 || network.IsStop(road.From));
        }
    }

    /// <summary>Each stop is to be reached with the margin of the way there in hand. Before a break, it is at least an hour's.</summary>
    private Stage[] InSafeReach(Stage[] stages)
    {
        TimeSpan driving = TimeSpan.Zero;
        return [.. network.RoadsAlong(trip.Nodes).Select(WithReserve)];

        Stage WithReserve(Road road, int index)
        {
            driving += stages[index].Driving;
            if (index < stages.Length - 1 && !network.IsStop(road.To))
                return stages[index];
            var reserve = (options.TimeMargin * new[] { driving, TimeSpan.FromHours(1) }.Max(), options.TimeMargin * driving);
            driving = TimeSpan.Zero;
            return stages[index] with { Reserve = reserve };
        }
    }

    /// <summary>The price of time alone is that of the cheapest lawful times on the solo route, from when the vehicle is ready.</summary>
    private void CheckBaseline()
    {
        TimeSpan untilReady = trip.Departure - TimeSpan.FromMilliseconds(Math.Round(1000 * trip.WaitSeconds)) - Since;
        Stage[] stages =
        [
            .. network.RoadsAlong(trip.SoloNodes).Select((road, index) =>
                new Stage(TimeOn(road), index == 0 ? untilReady : TimeSpan.Zero, MayWait: index == 0 || network.IsStop(road.From))),
        ];
        Timing alone = LawfulTimes.Of(Standing, stages).MinBy(way => (way.Clock.Overrun, Lateness(way), Price(way)))!;
        Assert.True(Math.Abs(Price(alone) - trip.SoloTimeCost) < 0.05, $"{trip.TripId}'s time alone costs {Price(alone)}: {trip}");

        DateTimeOffset Lateness(Timing way) => deadline is null ? default : Later(Since + way.Arrival, deadline.Value);

        double Price(Timing way)
        {
            double atOrigin = options.CostPerHourAtOrigin * (Since + way.Departure - asked).TotalHours;
            return 1000 * (atOrigin + (options.CostPerHour * (way.Arrival - way.Departure).TotalHours)) / (options.CostPerKm ?? 1);
        }
    }
}
