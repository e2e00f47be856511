using VppWorker.Solver;
using VppWorker.Solver.Networks;

namespace VppWorker.Dispatch;

/// <summary>The settings of live dispatch, and the margins of time that follow from them.</summary>
internal sealed record DispatchRules(PlanningOptions Options, WindowLimits Window)
{
    /// <summary>Left for a small solve and for storing it.</summary>
    public static readonly TimeSpan LeastAllowance = TimeSpan.FromSeconds(1);

    /// <summary>A leg that ended so long ago is taken to have no bearing on the next, by empty run or by the driver's hours.</summary>
    public static readonly TimeSpan BearingOfALeg = TimeSpan.FromDays(3);

    /// <summary>What a trip adds to a solve at the default effort, on a small network.</summary>
    private const double SolveSecondsPerTrip = 0.005;

    /// <summary>On a network with so many edges, a trip takes twice as long to solve.</summary>
    private const double EdgesThatDoubleSolveTime = 300_000;

    /// <summary>No departure is sooner than this after its assignment is stored.</summary>
    public required TimeSpan Notice { get; init; }

    /// <summary>After this long, a solve ends with the best plan so far.</summary>
    public required TimeSpan TimeLimit { get; init; }

    /// <summary>How long before trips may leave they are planned again together; zero is never.</summary>
    public TimeSpan ReplanAhead { get; init; }

    /// <summary>False plans each window alone.</summary>
    public bool MayJoin { get; init; } = true;

    /// <summary>The options for the cheapest way by road, whatever the time.</summary>
    public PlanningOptions ByRoadAlone => new() { Algorithm = Algorithm.Solo, RouteOnly = true, MaxSnapDistance = Options.MaxSnapDistance };

    /// <summary>The options for the way alone of a trip that keeps the driver rules of its own plan.</summary>
    public PlanningOptions AloneUnder(DriverRules rules) => Options with { Algorithm = Algorithm.Solo, DriverRules = rules };

    /// <summary>From reading the clock until the transaction has committed.</summary>
    public static TimeSpan StoringTime(int trips) => TimeSpan.FromMilliseconds(100 + trips);

    /// <summary>A trip that leaves after this can be planned again, and its driver still be told in time.</summary>
    public DateTimeOffset MovableAfter(DateTimeOffset now) => now + Notice + (2 * LeastAllowance);

    /// <summary>A guess at the time from the start of a solve until its assignments are stored. One too low costs a second solve.</summary>
    public TimeSpan Allowance(int trips, RoadNetwork? network)
    {
        double networkFactor = 1 + ((network?.EdgeCount ?? 0) / EdgesThatDoubleSolveTime);
        double solveSeconds = trips * SolveSecondsPerTrip * Math.Max(1, Options.Effort) * networkFactor;
        return LeastAllowance + StoringTime(trips) + TimeSpan.FromSeconds(Math.Min(solveSeconds, TimeLimit.TotalSeconds));
    }
}

/// <summary>A window closes so many seconds after its first trip, or at so many trips.</summary>
internal sealed record WindowLimits(double MaxSeconds, int MaxTrips);
