using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>One trip as it is truly driven. What decides the driver's stops and his speed is left to the two kinds.</summary>
internal abstract class Run(Trip trip, Course course, Driver driver, Mishaps mishaps, IDayDelays delays)
{
    /// <summary>A driver who is over a limit by less is not counted.</summary>
    private const double Leniency = Seconds.Minute;

    private Halt? coffee = mishaps.Coffee;
    private Halt? breakdown = mishaps.Breakdown;
    private double strandedUntil;

    /// <summary>The share of its edge that lies behind it.</summary>
    private double share = course.StartOf(0);

    /// <summary>The most speed that the traffic on its edge allows.</summary>
    private double roadSpeed;

    /// <summary>What the fleet has booked.</summary>
    public Trip Trip => trip;

    public Course Course { get; private set; } = course;

    public Driver Driver => driver;

    public double Earliest { get; } = Seconds.Of(trip.EarliestDeparture.GetValueOrDefault());

    /// <summary>When its load is ready, after any late start.</summary>
    public double Ready { get; } = Seconds.Of(trip.EarliestDeparture.GetValueOrDefault() + delays.LateStartOf(trip.Id));

    /// <summary>The edge that it is on, or about to enter.</summary>
    public int Index { get; private set; }

    public List<Passage> Passages { get; } = [];

    /// <summary>All that its driver did since the previous leg, once it is unloaded.</summary>
    public List<TimelineEntry> Timeline { get; set; } = [];

    public double? Departed { get; private set; }

    public double? Arrived { get; private set; }

    /// <summary>Set while it stands at its origin or at a stop.</summary>
    public double? ParkedSince { get; private set; }

    public bool WentOverLimit { get; private set; }

    /// <summary>The index of the stop at which its driver took a coffee, if he did.</summary>
    public int? CoffeeAt { get; private set; }

    /// <summary>How far it has come, in the network's driving time.</summary>
    public double Progress =>
        Course.DrivingTo(Index) + (Index < Course.Edges.Length ? (share - Course.StartOf(Index)) * Course.DurationOf(Index) : 0);

    public Position Position => Course.PositionAt(Index, share);

    public string Node => Course.NodeNear(Index, share);

    /// <summary>When it means to leave the place where it is parked.</summary>
    public double LeavesAt => Leaving ??= EndOfStay(ParkedSince.GetValueOrDefault());

    /// <summary>Null until it is asked for, and again after news.</summary>
    protected double? Leaving { get; set; }

    /// <summary>How long the driver stays here for his own sake.</summary>
    protected double CoffeeHere { get; private set; }

    /// <summary>Its vehicle stands loaded at its origin.</summary>
    public void Begin() => ParkedSince = driver.Since;

    /// <summary>Leaves a stop or the roadside if it is time to. Returns whether it then drives.</summary>
    public bool TryMove(double now)
    {
        if (ParkedSince is not null && MayLeave(now))
        {
            Departed ??= now;
            (ParkedSince, CoffeeHere) = (null, 0);
            Enter(now);
        }

        if (ParkedSince is not null || Arrived is not null || now < strandedUntil)
            return false;
        if (Progress > breakdown?.AfterShare * Course.Driving)
        {
            driver.Begin(DriverActivity.Work, now, Node);
            (strandedUntil, breakdown) = (now + breakdown!.Length, null);
            return false;
        }

        driver.Begin(DriverActivity.Drive, now, Node);
        return true;
    }

    /// <summary>Drives for one tick, or until it parks or arrives.</summary>
    /// <param name="now">The start of the tick.</param>
    /// <param name="speed">Against the network's.</param>
    /// <param name="leader">The head of the platoon that it is coupled in, which may be itself; null if it is in none.</param>
    public void Drive(double now, double speed, Run? leader)
    {
        double end = now + Seconds.Tick;
        while (now < end && ParkedSince is null && Arrived is null)
        {
            double timePerShare = Course.DurationOf(Index) / Math.Min(speed, roadSpeed);
            double shareLeft = Math.Max(0, Course.EndOf(Index) - share);
            bool reachesNode = shareLeft * timePerShare <= end - now;
            double driven = reachesNode ? shareLeft : (end - now) / timePerShare;
            now = reachesNode ? now + (shareLeft * timePerShare) : end;
            share += driven;
            RecordCompany(driven, leader);
            WentOverLimit |= driver.HoursAt(now).Overrun > Leniency;
            if (reachesNode)
                ReachNode(now);
        }
    }

    /// <summary>The speed that the driver wants, against the network's.</summary>
    public virtual double Speed(double now) => driver.Habits.Pace;

    /// <summary>When a stay that began at some time ends. It is no later than that for a stop that the driver passes.</summary>
    protected abstract double EndOfStay(double since);

    protected virtual bool MayLeave(double now) => now >= LeavesAt;

    /// <summary>The least wait here after which the next stop is in safe reach; 0 if the time that he stands anyway is enough.</summary>
    protected double NeededWait(double since, double anyway) =>
        driver.HoursAt(since).WaitBeforeDriving(driver.SafeTimeFor(Course.DrivingToNextStop(Index)), anyway);

    /// <summary>Takes a course that begins with what it has driven.</summary>
    protected void Take(Course other)
    {
        Course = other;
        if (Departed is null)
            share = other.StartOf(0);
    }

    private void RecordCompany(double driven, Run? leader)
    {
        if (leader == this)
        {
            Passages[^1].Led += driven;
        }
        else if (leader is not null)
        {
            Passages[^1].Followed += driven;
            Passages[^1].Leader = leader.Trip.Id;
        }
    }

    private void Enter(double now)
    {
        if (Index == Course.Edges.Length)
        {
            Arrived = now;
            driver.Begin(DriverActivity.Wait, now, Node);
            return;
        }

        Passages.Add(new Passage(now));
        double usual = Course.DrivingTo(Index + 1) - Course.DrivingTo(Index);
        double extra = delays.ExtraOn(Course.Nodes[Index], Course.Nodes[Index + 1], TimeSpan.FromSeconds(usual), Seconds.ToTime(now))
            .TotalSeconds;
        roadSpeed = extra > 0 && usual > 0 ? usual / (usual + extra) : double.PositiveInfinity;
    }

    private void ReachNode(double now)
    {
        Passages[^1].Left = now;
        (Index, share) = (Index + 1, 0);
        if (Course.IsStop(Index))
        {
            if (Progress > coffee?.AfterShare * Course.Driving)
                (CoffeeHere, CoffeeAt, coffee) = (coffee!.Length, Index, null);
            Leaving = EndOfStay(now);
            if (Leaving > now)
            {
                ParkedSince = now;
                driver.Begin(DriverActivity.Wait, now, Node);
                return;
            }
        }

        Enter(now);
    }
}
