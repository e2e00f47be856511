namespace VppWorker.Contracts.Plans;

/// <summary>Planning options, as flags and the worker's <c>Planning</c> settings give them and as a plan records them.</summary>
public sealed record PlanOptions
{
    /// <summary>The preset that the other options started from, <c>eu</c> or <c>us</c>; null for none. They hold its values.</summary>
    public string? Preset { get; set; }

    /// <summary>The method, such as <c>auto</c> or <c>ht-ap-ocg</c>.</summary>
    public string Algorithm { get; set; } = "auto";

    /// <summary>Where the region methods look for meeting nodes: <c>hull</c> or <c>geodesic</c>.</summary>
    public string Region { get; set; } = "hull";

    /// <summary>The share of an edge's cost that a follower pays, above 0 and below 1.</summary>
    public double Eta { get; set; } = 0.9;

    /// <summary>The share of an edge's cost that a leader with a follower pays, from <see cref="Eta"/> to 1.</summary>
    public double LeaderEta { get; set; } = 1;

    /// <summary>Money for 1,000 units of road cost: the fuel. The two prices of time need it.</summary>
    public double? CostPerKm { get; set; }

    /// <summary>Money for an hour from departure to arrival, waits included: the driver.</summary>
    public double CostPerHour { get; set; }

    /// <summary>Money for an hour of leaving later than the earliest departure.</summary>
    public double CostPerHourAtOrigin { get; set; }

    /// <summary>The limits on drivers' hours: <c>none</c>, <c>eu</c> or <c>us</c>.</summary>
    public string DriverRules { get; set; } = "none";

    /// <summary>A vehicle's unbroken run in platoons, whoever its partners, lasts at least this long.</summary>
    public double MinPlatoonSeconds { get; set; }

    /// <summary>No vehicle pulls in on its way for a platoon for less. Lengthening a break is not pulling in.</summary>
    public double MinStopSeconds { get; set; }

    /// <summary>The share of its remaining driving time that a trip keeps in hand before its deadline and its driver's limits.</summary>
    public double TimeMargin { get; set; }

    /// <summary>Most vehicles in a platoon; 0 is no limit. Null asks for the default: 5 for timed plans, 0 for route-only ones.</summary>
    public int? MaxPlatoonSize { get; set; }

    /// <summary>How much later than alone a trip without a deadline may arrive.</summary>
    public double MaxDelaySeconds { get; set; } = 900;

    /// <summary>The share by which a route may exceed its solo cost; null is no limit.</summary>
    public double? MaxDetour { get; set; }

    /// <summary>How far, in metres, a coordinate may lie from the node that stands for it.</summary>
    public double MaxSnapDistance { get; set; } = 2000;

    /// <summary>Trips tied together by platoons drive alone unless they save more than this in sum.</summary>
    public double MinSaving { get; set; }

    /// <summary>In the worker, no departure is sooner than this after its assignment is stored.</summary>
    public double MinNoticeSeconds { get; set; } = 60;

    /// <summary>In a busy pool of the worker, how long trips may be held back so that later ones can join them.</summary>
    public double MaxHoldSeconds { get; set; } = 300;

    /// <summary>In the worker, how long before trips may leave they are planned again together; 0 is never.</summary>
    public double ReplanAheadSeconds { get; set; }

    /// <summary>Ignore time: all who use an edge count as together.</summary>
    public bool RouteOnly { get; set; }

    /// <summary>Seeds the search.</summary>
    public int Seed { get; set; }

    /// <summary>Scales the search's work budget.</summary>
    public double Effort { get; set; } = 1;

    /// <summary>A safety cap, after which the best plan so far is returned.</summary>
    public double TimeLimitSeconds { get; set; } = 60;

    /// <summary>Also find a route-only plan's <see cref="PlanDocument.LowerBound"/>.</summary>
    public bool Bound { get; set; }

    /// <summary>The strands of the search, and so the most cores that it can use. The plan depends on it.</summary>
    public int Lanes { get; set; } = 2;

    /// <summary>Threads to plan on; null is all cores. The plan does not depend on it.</summary>
    public int? Threads { get; set; }
}
