using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using VppWorker.Tests.Shared;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>Checks what a plan says of one trip, apart from its platoons.</summary>
internal sealed class TripChecker(PlanningProblem problem, Roads roads, TripRules rules)
{
    private const double Tolerance = PlanChecker.Tolerance;

    /// <summary>The solver rounds the margin to whole milliseconds.</summary>
    private static readonly TimeSpan Rounding = TimeSpan.FromMilliseconds(1);

    private readonly PlanningOptions options = problem.Options;
    private readonly Trip wanted = rules.Trip;

    public void CheckRejected(RejectedTrip trip)
    {
        Assert.True(rules.CheapestAlone(rules.StatedDeadline) is null, $"{trip.Id} has a lawful way, but: {trip.Message}");
        RejectionReason cause = RejectionReason.DeadlineUnreachable;
        if (!rules.Ways.HasRoute())
            cause = RejectionReason.NoRoute;
        else if (rules.CheapestAlone(deadline: null) is null)
            cause = WithNoWeeklyLimit().CheapestAlone(deadline: null) is null ? RejectionReason.NoStop : RejectionReason.WeeklyLimit;
        Assert.Equal(cause, trip.Reason);
    }

    public Drive CheckPlanned(PlannedTrip trip)
    {
        Assert.Equal(wanted.FleetId, trip.FleetId);
        Assert.All(trip.Waits, wait => Assert.InRange(wait.RouteIndex, 1, trip.Nodes.Count - 2));
        var drive = Drive.Of(rules.Ways.Check(trip), trip, wanted.EarliestDeparture);

        CheckSolo(trip);
        Assert.Equal(drive.RoadCost - trip.SoloCost, trip.DetourCost, Tolerance);
        Assert.Equal(drive.Edges.Sum(road => road.LengthMetres), trip.DistanceMetres, Tolerance);
        Assert.True(options.MaxDetour is null || trip.DetourCost <= (options.MaxDetour * trip.SoloCost) + Tolerance, $"{trip.Id} detours.");
        Assert.Equal(rules.PriceOfTime(drive) - trip.SoloTimeCost, trip.TimeCost, Tolerance);
        if (options.RouteOnly)
        {
            Assert.Null(trip.Departure ?? trip.Arrival);
            Assert.Empty(trip.Waits);
            return drive;
        }

        CheckTimes(trip, drive);
        CheckWaits(trip, drive);
        CheckReasons(trip, drive);
        CheckTimeline(trip, drive);
        CheckWhatPlatoonsUse(trip);
        return drive;
    }

    private TripRules WithNoWeeklyLimit() =>
        new(problem, roads, wanted with { Allowances = (wanted.Allowances ?? new DriverAllowances()) with { DrivingLeftThisWeek = null } });

    private void CheckSolo(PlannedTrip trip)
    {
        Alone alone = rules.CheapestAlone(rules.StatedDeadline) ?? throw new InvalidOperationException($"{trip.Id} has no lawful way.");
        Road[] driven = rules.Ways.Check(trip.SoloNodes ?? trip.Nodes);
        double stated = trip.SoloCost + trip.SoloTimeCost;
        Assert.Equal(driven.Sum(road => road.Cost), trip.SoloCost, Tolerance);
        double seconds = driven.Sum(road => road.DurationSeconds);
        Assert.True(trip.SoloDuration.TotalSeconds >= seconds - Tolerance, $"{trip.Id} cannot be that fast alone.");
        Assert.True(Math.Abs(stated - alone.Cost) <= Tolerance, $"{trip.Id} costs {alone.Cost} alone, not {stated}.");
        if (options.CostPerHour == 0 && options.CostPerHourAtOrigin == 0 && wanted.Allowances is null)
            Assert.Equal(alone.Arrival - rules.Ready, trip.SoloDuration);
    }

    private void CheckTimes(PlannedTrip trip, Drive drive)
    {
        Assert.True(drive.Departure >= rules.Ready, $"{trip.Id} leaves early.");
        Assert.Equal(drive.Departure - rules.Ready, trip.Wait);
        Assert.Equal(wanted.EarliestDeparture + drive.Arrival, trip.Arrival);
        Assert.True(rules.IsLawful(drive), $"{trip.Id} breaks the driver rules.");
        Assert.False(drive.Arrival > rules.StatedDeadline, $"{trip.Id} misses its deadline.");
        TimeSpan latest = rules.LatestArrival(drive, trip) + (options.TimeMargin > 0 ? Rounding : TimeSpan.Zero);
        Assert.True(drive.Arrival <= latest, $"{trip.Id} arrives {drive.Arrival - latest} late.");
        Assert.Equal(options.TimeMargin > 0, trip.MarginKept is not null);
        Assert.True(rules.IsLawful(drive, Math.Max(0, trip.MarginKept.GetValueOrDefault() - 1e-6)), $"{trip.Id} keeps less than it says.");
    }

    private void CheckWaits(PlannedTrip trip, Drive drive)
    {
        Assert.Equal(trip.Waits.Select(wait => wait.RouteIndex).Distinct().Order(), trip.Waits.Select(wait => wait.RouteIndex));
        foreach (Wait wait in trip.Waits)
        {
            string node = trip.Nodes[wait.RouteIndex];
            Assert.True(roads.IsStop(node), $"{trip.Id} waits at {node}, which is no stop.");
            Assert.True(wait.Duration > TimeSpan.Zero, $"{trip.Id} lists a wait of no length.");
            bool isOnlyForPlatoon = wait.Reason == WaitReason.Platoon;
            Assert.False(isOnlyForPlatoon && wait.Duration < options.MinStopTime, $"{trip.Id} pulls in for only {wait.Duration}.");
            Assert.Equal(wanted.EarliestDeparture + drive.Reaches(wait.RouteIndex), wait.Start);
            Assert.Equal(wait.Start + wait.Duration, wait.End);
            Assert.Equal(roads.StopNameOf(node), wait.StopName);
        }
    }

    /// <summary>A driver who skips the waits that are said to be for platoons must still be within the law.</summary>
    private void CheckReasons(PlannedTrip trip, Drive drive)
    {
        TimeSpan[] needed = [.. drive.Waits];
        Wait[] atOrigin = [new Wait(0, drive.Departure) { Reason = trip.WaitReason ?? WaitReason.Platoon }];
        foreach (Wait wait in atOrigin.Concat(trip.Waits))
        {
            if (wait.Reason == WaitReason.Platoon)
            {
                needed[wait.RouteIndex] = wait.RouteIndex == 0 ? rules.Ready : TimeSpan.Zero;
                continue;
            }

            Assert.NotNull(rules.Law);
            Assert.True(wait.Duration >= rules.Law.WaitsThatCount[0], $"{trip.Id} has a break that is too short to count.");
            Assert.True(wait.Reason != WaitReason.Rest || rules.Driver.IsRest(wait.Duration), $"{trip.Id} has a rest that is too short.");
            Assert.True(wait.Reason == WaitReason.Rest || wait.Duration < rules.Law.Rest, $"{trip.Id} has a rest that is called a break.");
        }

        Assert.True(rules.IsLawful(drive with { Waits = needed }), $"{trip.Id} needs a wait that is said to be for a platoon.");
    }

    private void CheckTimeline(PlannedTrip trip, Drive drive)
    {
        Timelines.AssertTrueTo(trip.Id, trip.Timeline, trip.Nodes, trip.Departure!.Value, trip.Arrival!.Value, trip.Waits);
        Assert.Equal(wanted.EarliestDeparture, trip.Timeline[0].Start);
        Assert.Equal(drive.Driving, trip.Timeline.TimeOf(DriverActivity.Drive));
        Assert.Equal(wanted.Unloading, trip.Timeline.TimeOf(DriverActivity.Work));
        Tachograph driver = trip.Timeline.Aggregate(rules.Driver, (clock, entry) => clock.Do(entry.Activity, entry.End - entry.Start));
        Assert.True(driver.IsLawful, $"The timeline of {trip.Id} is unlawful for {driver.Overrun}.");
    }

    /// <summary>Against the same trip planned alone, platoons cost the driver no allowance and none of the margin.</summary>
    private void CheckWhatPlatoonsUse(PlannedTrip trip)
    {
        if (rules.Law is null || (options.TimeMargin == 0 && wanted.Allowances is null))
            return;

        PlanningProblem lone =
            problem with { Trips = [wanted], PublishedTrips = [], Options = options with { Algorithm = Algorithm.Solo } };
        PlannedTrip alone = Planner.Plan(lone, cancellation: TestContext.Current.CancellationToken).Trips[0];
        Assert.False(trip.MarginKept < alone.MarginKept - 0.001, $"{trip.Id} keeps {trip.MarginKept}, not {alone.MarginKept}.");

        (int extendedDays, int reducedRests) = AllowancesAfter(trip);
        Assert.True(extendedDays >= AllowancesAfter(alone).ExtendedDays, $"{trip.Id} spends an extended day on a platoon.");
        Assert.True(reducedRests >= AllowancesAfter(alone).ReducedRests, $"{trip.Id} spends a reduced rest on a platoon.");

        (int ExtendedDays, int ReducedRests) AllowancesAfter(PlannedTrip planned) =>
            planned.Timeline.Aggregate(rules.Driver, (clock, entry) => clock.Do(entry.Activity, entry.End - entry.Start)).AllowancesLeft;
    }
}
