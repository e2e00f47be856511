namespace VppWorker.Solver.Methods;

/// <summary>
/// The sizes at which a method refuses, because it would need gigabytes or many minutes. They count nodes and trips, never seconds, so
/// a refusal is the same on every machine.
/// </summary>
internal static class Limits
{
    public const int ExactTrips = 14;
    public const int DualTrips = 1_000;
    private const int HubTrips = 1_000;

    /// <summary>Fewer trips than this say too little about the rest.</summary>
    private const int TripsToProjectFrom = 16;

    /// <summary>What one trip adds to the hub bounds, in visits of each node.</summary>
    private const double BoundVisitsPerTrip = 40;

    /// <summary>One cost for each subset of trips and node: 1 GiB.</summary>
    private const long ExactCells = 1L << 27;

    /// <summary>Nodes that the groups of one run remember, at about 24 bytes each.</summary>
    private const long RememberedNodes = 1L << 24;

    /// <summary>Node visits; about twenty million take a second.</summary>
    private const double Visits = 4e9;

    public static void RequireExactFits(int trips, int nodes)
    {
        long cells = (long)nodes << trips;
        if (cells > ExactCells)
            throw Unfit($"would need {cells * sizeof(double) / 1e9:0.0} GB for {trips} trips over {nodes:N0} nodes", "ap or auto");
    }

    /// <summary>Before any hub is tried, each end of each trip searches the whole network.</summary>
    public static void RequireHubsFit(int trips, int nodes)
    {
        RequireTrips(trips, HubTrips, "auto");
        RequireTimeFor(BoundVisitsPerTrip * trips * nodes, "auto");
    }

    public static void RequireTrips(int trips, int limit, string alternative)
    {
        if (trips > limit)
            throw Unfit($"takes at most {limit:N0} trips, and there are {trips:N0}", alternative);
    }

    /// <summary>What a count will come to, judged from the first trips, so that a refusal need not wait for the last.</summary>
    public static long Projected(long soFar, int done, int total) =>
        done < TripsToProjectFrom || done > total ? soFar : soFar * total / done;

    public static void RequireMemoryFor(long rememberedNodes)
    {
        if (rememberedNodes > RememberedNodes)
            throw Unfit($"would exhaust memory on so many trips of this length", "auto");
    }

    public static void RequireTimeFor(double visits, string alternative)
    {
        if (visits > Visits)
            throw Unfit($"would run for many minutes on so many trips over a network of this size", alternative);
    }

    /// <summary><see cref="PaperMethods"/> puts the name of the method in front.</summary>
    public static UnfitAlgorithmException Unfit(FormattableString cause, string alternative) =>
        new($"{FormattableString.Invariant(cause)}. Use {alternative}.");
}
