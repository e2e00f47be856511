namespace VppWorker.Solver;

/// <summary>The method and its limits. Setting a value that is out of range throws <see cref="ArgumentOutOfRangeException"/>.</summary>
public sealed record PlanningOptions
{
    private const int NoSizeLimit = 1 << 20;

    /// <summary>An hour costs at most as much as this many kilometres. It keeps every sum far from overflow.</summary>
    private const double MostKilometresPerHour = 1e5;

    /// <summary>The method.</summary>
    public Algorithm Algorithm { get; init; } = Algorithm.Auto;

    /// <summary>Where the region methods look for hubs and meeting nodes.</summary>
    public RegionKind Region { get; init; } = RegionKind.Hull;

    /// <summary>The share of an edge's cost that a follower pays, above 0 and below 1.</summary>
    public double Eta { get; init => field = Checked(value, value is > 0 and < 1, nameof(Eta), "above 0 and below 1"); } = 0.9;

    /// <summary>Most vehicles in a platoon; 0 is no limit.</summary>
    public int MaxPlatoonSize { get; init => field = Checked(value, value >= 0, nameof(MaxPlatoonSize), "0 (no limit) or more"); } = 5;

    /// <summary>How much later than alone a trip without a deadline may arrive; at most a year.</summary>
    public TimeSpan MaxDelay
    {
        get;
        init => field = Checked(value, value.TotalDays is >= 0 and <= 366, nameof(MaxDelay), "between 0 and a year");
    } = TimeSpan.FromMinutes(15);

    /// <summary>The share by which a route may exceed its solo cost; null is no limit.</summary>
    public double? MaxDetour
    {
        get;
        init => field = Checked(value, value is null or (>= 0 and <= 1e6), nameof(MaxDetour), "between 0 and 1,000,000");
    }

    /// <summary>How far, in metres, a coordinate may lie from the node that stands for it.</summary>
    public double MaxSnapDistance
    {
        get;
        init => field = Checked(value, value >= 0 && double.IsFinite(value), nameof(MaxSnapDistance), "0 or more");
    } = 2000;

    /// <summary>
    /// Under <see cref="Algorithm.Auto"/>, trips tied together by platoons drive alone unless they save more than this in sum.
    /// </summary>
    public double MinSaving { get; init => field = Checked(value, value is >= 0 and <= 1e12, nameof(MinSaving), "between 0 and 1e12"); }

    /// <summary>
    /// When twenty or more new trips join published ones, the others are held back by up to this long, within their deadlines, so that
    /// the trips of later plans can join them. Where waiting at the origin has a price, only trips whose platoons can pay it are held,
    /// and only if later trips are expected to gain more. Zero, the default, lets all leave as early as they can.
    /// </summary>
    public TimeSpan MaxHold { get; init => field = Checked(value, value >= TimeSpan.Zero, nameof(MaxHold), "0 or more"); }

    /// <summary>Money for 1,000 units of road cost, by default a kilometre's fuel. The prices of time need it.</summary>
    public double? CostPerKm
    {
        get;
        init => field = Checked(value, value is null or (> 0 and <= 1e12), nameof(CostPerKm), "above 0 and at most 1e12");
    }

    /// <summary>Money for an hour from departure to arrival, waits included.</summary>
    public double CostPerHour
    {
        get;
        init => field = Checked(value, value is >= 0 and <= 1e12, nameof(CostPerHour), "between 0 and 1e12");
    }

    /// <summary>Money for an hour of leaving later than the earliest departure.</summary>
    public double CostPerHourAtOrigin
    {
        get;
        init => field = Checked(value, value is >= 0 and <= 1e12, nameof(CostPerHourAtOrigin), "between 0 and 1e12");
    }

    /// <summary>The limits on drivers' hours that every trip keeps.</summary>
    public DriverRules DriverRules { get; init => field = Checked(value, Enum.IsDefined(value), nameof(DriverRules), "none, eu or us"); }

    /// <summary>The share of an edge's cost that a leader with a follower pays, from <see cref="Eta"/> to 1.</summary>
    public double LeaderEta { get; init => field = Checked(value, value is > 0 and <= 1, nameof(LeaderEta), "between eta and 1"); } = 1;

    /// <summary>A vehicle's unbroken run in platoons, whoever its partners, lasts at least this long; at most a day.</summary>
    public TimeSpan MinPlatoonTime
    {
        get;
        init => field = Checked(value, value.TotalDays is >= 0 and <= 1, nameof(MinPlatoonTime), "between 0 and a day");
    }

    /// <summary>No vehicle pulls in on its way for a platoon for less; at most a day. Lengthening a break is not pulling in.</summary>
    public TimeSpan MinStopTime
    {
        get;
        init => field = Checked(value, value.TotalDays is >= 0 and <= 1, nameof(MinStopTime), "between 0 and a day");
    }

    /// <summary>
    /// The share of its driving time that a trip keeps in hand, before its deadline and its driver's limits, as far as it can.
    /// It rejects no trip.
    /// </summary>
    public double TimeMargin { get; init => field = Checked(value, value is >= 0 and <= 1, nameof(TimeMargin), "between 0 and 1"); }

    /// <summary>Ignore time: all who use an edge count as together.</summary>
    public bool RouteOnly { get; init; }

    /// <summary>Seeds the search.</summary>
    public int Seed { get; init; }

    /// <summary>Scales the search's work budget. At 0 there is no search.</summary>
    public double Effort { get; init => field = Checked(value, value is >= 0 and <= 1e6, nameof(Effort), "between 0 and 1,000,000"); } = 1;

    /// <summary>Also find a route-only plan's <see cref="Plans.Plan.LowerBound"/>. The plan does not depend on it.</summary>
    public bool Bound { get; init; }

    /// <summary>
    /// The strands of the search, and so the most cores that it can use. They share the same work. The plan depends on their number,
    /// and not on the threads that run them. Beyond two, each needs 75 trips.
    /// </summary>
    public int Lanes { get; init => field = Checked(value, value is >= 1 and <= 64, nameof(Lanes), "between 1 and 64"); } = 2;

    /// <summary>Threads to plan on. The plan does not depend on it.</summary>
    public int Threads { get; init => field = Checked(value, value >= 1, nameof(Threads), "1 or more"); } = Environment.ProcessorCount;

    /// <summary>The size limit as a plain number: without one, more than any platoon can have.</summary>
    internal int SizeLimit => MaxPlatoonSize == 0 ? NoSizeLimit : Math.Min(MaxPlatoonSize, NoSizeLimit);

    /// <summary>Sensible values for a fleet under these rules. Change any of them with a <c>with</c> expression.</summary>
    public static PlanningOptions Preset(DriverRules rules) => new()
    {
        DriverRules = rules,
        CostPerKm = 0.5,
        CostPerHour = 30,
        CostPerHourAtOrigin = 6,
        MaxPlatoonSize = 3,
        MinPlatoonTime = TimeSpan.FromMinutes(5),
        MinStopTime = TimeSpan.FromMinutes(5),
        TimeMargin = 0.1,
        MaxDelay = TimeSpan.FromMinutes(30),
    };

    /// <summary>Checks that the values fit each other. <see cref="Planner.Plan"/> does so too.</summary>
    /// <exception cref="ArgumentOutOfRangeException">They do not. Its parameter name is the property at fault.</exception>
    public void Validate()
    {
        Require(LeaderEta >= Eta, nameof(LeaderEta), "between eta and 1");
        RequirePriceOfFuel(CostPerHour, nameof(CostPerHour));
        RequirePriceOfFuel(CostPerHourAtOrigin, nameof(CostPerHourAtOrigin));
        Require(RouteOnly || !Bound, nameof(Bound), "left out unless the plan is route-only");
        if (!RouteOnly)
            return;

        const string WithoutTimes = "in a route-only plan, which has no times";
        Require(DriverRules == DriverRules.None, nameof(DriverRules), $"none {WithoutTimes}");
        Require(CostPerHour == 0, nameof(CostPerHour), $"0 {WithoutTimes}");
        Require(CostPerHourAtOrigin == 0, nameof(CostPerHourAtOrigin), $"0 {WithoutTimes}");
        Require(MinPlatoonTime == TimeSpan.Zero, nameof(MinPlatoonTime), $"0 {WithoutTimes}");
        Require(MinStopTime == TimeSpan.Zero, nameof(MinStopTime), $"0 {WithoutTimes}");
        Require(TimeMargin == 0, nameof(TimeMargin), $"0 {WithoutTimes}");
    }

    private void RequirePriceOfFuel(double perHour, string name)
    {
        Require(perHour == 0 || CostPerKm is not null, name, "0 unless costPerKm is given too, to weigh time against road");
        Require(perHour <= MostKilometresPerHour * (CostPerKm ?? 0), name, "at most 100,000 times costPerKm");
    }

    private static void Require(bool isValid, string name, string range)
    {
        if (!isValid)
            throw new ArgumentOutOfRangeException(name, $"must be {range}");
    }

    private static T Checked<T>(T value, bool isValid, string name, string range)
    {
        Require(isValid, name, range);
        return value;
    }
}
