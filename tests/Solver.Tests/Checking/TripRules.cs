using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using VppWorker.Tests.Shared;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>What a trip costs alone, in road and time, and when it then arrives.</summary>
internal readonly record struct Alone(double Cost, TimeSpan Arrival);

/// <summary>What one trip may do, whoever else is on the road, and what its time costs. Times count from its earliest departure.</summary>
internal sealed class TripRules(PlanningProblem problem, Roads roads, Trip trip)
{
    private readonly PlanningOptions options = problem.Options;

    public Trip Trip => trip;

    public TripRoads Ways { get; } = new(roads, trip);

    public Law? Law { get; } = Law.Of(problem.Options.DriverRules);

    /// <summary>The first moment at which it may leave.</summary>
    public TimeSpan Ready { get; } =
        problem.NotBefore > trip.EarliestDeparture ? (problem.NotBefore - trip.EarliestDeparture).Value : TimeSpan.Zero;

    public TimeSpan? StatedDeadline => options.RouteOnly ? null : trip.LatestArrival - trip.EarliestDeparture;

    public double PriceOfTime(Drive drive) =>
        Price(drive.Departure, options.CostPerHourAtOrigin) + Price(drive.Arrival - drive.Departure, options.CostPerHour);

    /// <summary>The margin comes off a stated deadline, but never asks for more than driving alone achieves.</summary>
    public TimeSpan LatestArrival(Drive drive, PlannedTrip planned)
    {
        TimeSpan alone = Ready + planned.SoloDuration;
        if (StatedDeadline is not { } deadline)
            return alone + options.MaxDelay;
        TimeSpan withMargin = deadline - (options.TimeMargin * drive.Driving);
        return new[] { deadline, new[] { withMargin, alone }.Max() }.Min();
    }

    /// <summary>The driver at the earliest departure.</summary>
    public Tachograph Driver => new Tachograph(Law).Told(trip);

    /// <summary>The driver on arrival.</summary>
    /// <param name="drive">The way.</param>
    /// <param name="margin">By how much longer than planned all driving is to take.</param>
    public Tachograph DriverAfter(Drive drive, double margin = 0) => drive.Edges.Index().Aggregate(
        Driver, (clock, road) => clock.Wait(drive.Waits[road.Index]).Drive(Drive.TimeOn(road.Item), margin));

    public bool IsLawful(Drive drive, double margin = 0) => DriverAfter(drive, margin).IsLawful;

    /// <summary>The lawful way that costs least in road and time, and of those the fastest; null if none is in time.</summary>
    public Alone? CheapestAlone(TimeSpan? deadline)
    {
        Dictionary<Trail, List<Label>> settled = [];
        var queue = new PriorityQueue<Label, (double Cost, TimeSpan Time)>();
        queue.Enqueue(new Label(Ways.Start, Cost: 0, TimeSpan.Zero, Driver, HasLeft: false), default);
        while (queue.TryDequeue(out Label? label, out _))
        {
            if (label.Trail.HasArrived && label.HasLeft)
                return new Alone(label.Cost, label.Time);
            if (label.Trail.HasArrived)
                return Ready > deadline ? null : new Alone(Price(Ready, options.CostPerHourAtOrigin), Ready);

            settled.TryAdd(label.Trail, []);
            if (settled[label.Trail].Exists(other => other.Time <= label.Time && other.Clock.IsNoWorseThan(label.Clock)))
                continue;
            if (label.HasLeft)
                settled[label.Trail].Add(label);
            foreach (Label next in Onward(label).Where(next => next.Clock.IsLawful && !(next.Time > deadline)))
                queue.Enqueue(next, (Math.Round(next.Cost, 5), next.Time));
        }

        return null;
    }

    private IEnumerable<Label> Onward(Label label)
    {
        TimeSpan[] waits = [TimeSpan.Zero];
        if (!label.HasLeft)
            waits = [Ready, .. Law?.WaitsThatCount.Where(wait => wait > Ready) ?? []];
        else if (Ways.IsAtStop(label.Trail))
            waits = [TimeSpan.Zero, .. Law?.WaitsThatCount ?? []];

        foreach (TimeSpan wait in waits)
        {
            double waited = label.Cost + Price(wait, label.HasLeft ? options.CostPerHour : options.CostPerHourAtOrigin);
            foreach ((Trail next, Road road) in Ways.From(label.Trail))
            {
                TimeSpan driving = Drive.TimeOn(road);
                double cost = waited + road.Cost + Price(driving, options.CostPerHour);
                yield return new Label(next, cost, label.Time + wait + driving, label.Clock.Wait(wait).Drive(driving), HasLeft: true);
            }
        }
    }

    /// <summary>In the network's unit, of which a thousand cost <see cref="PlanningOptions.CostPerKm"/>.</summary>
    private double Price(TimeSpan time, double perHour) => time.TotalHours * perHour / (options.CostPerKm ?? 1) * 1000;

    private sealed record Label(Trail Trail, double Cost, TimeSpan Time, Tachograph Clock, bool HasLeft);
}
