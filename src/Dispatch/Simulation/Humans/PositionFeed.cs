using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>
/// What the worker hears of a day. Each lorry's box sends a position a minute, a little off, and some arrive late. The office announces
/// every other late start.
/// </summary>
internal sealed class PositionFeed(int seed, bool hasTachographs)
{
    /// <summary>A box sends from this long before its first trip may leave, and until this long after its last has ended.</summary>
    private const double Around = 20 * Seconds.Minute;
    private const double AnnouncedAhead = 10 * Seconds.Minute;
    private const double NoiseMetres = 25;
    private const double MetresPerDegree = 111_195;
    private const double ShareThatIsLate = 0.02;

    private readonly List<Box> boxes = [];
    private readonly PriorityQueue<Report, (double Due, long Number)> unsent = new();
    private long reports;

    public double NextDue => unsent.TryPeek(out _, out (double Due, long) next) ? next.Due : double.PositiveInfinity;

    public void Fit(Lorry lorry, string name)
    {
        Random random = Draws.For(seed, $"box\0{name}");
        boxes.Add(new Box(lorry, Seconds.Tick * random.Next((int)(Seconds.Minute / Seconds.Tick)), random));
    }

    public void AnnounceLateStart(Run run)
    {
        if (run.Ready == run.Earliest || Draws.For(seed, $"office\0{run.Trip.Id}").Next(2) == 0)
            return;

        Place origin = run.Course.Skipped.AtStart > 0 ? Place.AtCoordinate(run.Position.X, run.Position.Y) : Place.AtNode(run.Node);
        Send(new Report(run.Trip.Id, origin, Seconds.ToTime(run.Ready)), run.Earliest - AnnouncedAhead);
    }

    /// <summary>The first moment from now on at which any box is switched on.</summary>
    public double NextSensing(double now) => boxes.Count == 0 ? double.PositiveInfinity : boxes.Min(box => OnAt(box.Lorry, now));

    /// <summary>Takes the positions of those whose turn it is.</summary>
    public void Sense(double now)
    {
        double phase = now - (Seconds.Minute * Math.Floor(now / Seconds.Minute));
        foreach ((Lorry lorry, _, Random random) in boxes.Where(box => box.Phase == phase && OnAt(box.Lorry, now) <= now))
        {
            Position place = lorry.PositionAt(now);
            double lat = Math.Clamp(place.Y + (NoiseMetres * random.Normal() / MetresPerDegree), -90, 90);
            double lon = place.X + (NoiseMetres * random.Normal() / (MetresPerDegree * Math.Cos(double.DegreesToRadians(place.Y))));

            // A box knows only its vehicle. Where trips name none, the office adds the trip.
            Trip trip = lorry.Latest.Trip;
            var seen = Place.AtCoordinate(Position.WrapDegrees(lon), lat);
            var report = new Report(trip.VehicleId is null ? trip.Id : "", seen, Seconds.ToTime(now)) { VehicleId = trip.VehicleId };
            double late = random.Chance(ShareThatIsLate) ? Seconds.Minute * random.Next(2, 15) : 0;
            Send(hasTachographs && lorry.HasBegun ? WithTachograph(report, lorry.Driver, now) : report, now + Seconds.Tick + late);
        }
    }

    public List<Report> TakeDue(double now)
    {
        List<Report> due = [];
        while (NextDue <= now)
            due.Add(unsent.Dequeue());
        return due;
    }

    private static double OnAt(Lorry lorry, double now) =>
        lorry.IdleSince is not { } since || now < since + Around ? now : Math.Max(now, lorry.WakesAt - Around);

    private static Report WithTachograph(Report report, Driver driver, double now)
    {
        report = report with
        {
            Activity = driver.Activity switch
            {
                DriverActivity.Wait => TachographActivity.Rest,
                DriverActivity.Work => TachographActivity.Work,
                _ => TachographActivity.Driving,
            },
        };
        CardHours hours = driver.HoursAt(now);
        return !driver.Law.HasLimits ? report : report with
        {
            Driver = new TachographHours(Whole(hours.SinceBreak), Whole(hours.SinceRest), Whole(hours.OnDuty)),
            Allowances = new DriverAllowances
            {
                ExtendedDaysLeft = hours.ExtendedDaysLeft,
                ReducedRestsLeft = hours.ReducedRestsLeft,
                DrivingLeftThisWeek = hours.WeekLeft is { } left ? Whole(Math.Max(0, left)) : null,
            },
        };

        static TimeSpan Whole(double seconds) => TimeSpan.FromSeconds(Math.Round(seconds));
    }

    /// <summary>Reports go in one batch a minute.</summary>
    private void Send(Report report, double time) =>
        unsent.Enqueue(report, (Seconds.Minute * Math.Ceiling(time / Seconds.Minute), reports++));

    /// <summary>The phase is the second of each minute at which it takes a position.</summary>
    private sealed record Box(Lorry Lorry, double Phase, Random Random);
}
