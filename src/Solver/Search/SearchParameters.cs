namespace VppWorker.Solver.Search;

/// <summary>
/// Every figure that tunes the search, with its reason. They were found by experiment on the benchmark cases. Changing one changes
/// plans, and so calls for a new <see cref="Planner.Version"/>. Work is counted in links and slots looked at; a unit takes some tens of
/// nanoseconds.
/// </summary>
internal sealed record SearchParameters
{
    /// <summary>
    /// Among more trips, the parts in which two plans differ merge into one, and crossover finds nothing. Platoons are often full instead.
    /// </summary>
    public const int Crowd = 2_000;

    /// <summary>For trips that choose a route and a departure. The other sets say only how they differ from it.</summary>
    public static SearchParameters OneStage { get; } = new();

    /// <summary>For a <see cref="Crowd"/> of them. Each gets few moves, so cheap ones are preferred, and less time is cold.</summary>
    public static SearchParameters OneStageInCrowd { get; } = new()
    {
        Leniency = 0.6,
        HeatForManyTrips = 0.14,
        CoolingBendForManyTrips = -0.3,
        HubWorkPerTrip = 500,
        MostReinserted = 3,
        PartnerChance = 0.8,
        Shares = new MoveShares { ShiftTrip = 0.6, LureAmongMany = 0.1, Hub = 0.05 },
    };

    /// <summary>For trips without times. The relaxation brings the plan close, so there is little heat, which would undo that.</summary>
    public static SearchParameters RoutesOnly { get; } = new()
    {
        WorkPerTrip = 70_000,
        WorkPerRouteLink = 0,
        MostWork = 220e6,
        WorkPerCorridorStep = 400,
        CorridorSteps = 100_000,
        LeastStepsInCorridor = 600,
        HeatForManyTrips = 0.03,
        HeatForFewTrips = 0.03,
        CoolingBendForFewTrips = 0.3,
        WorkPerTripForFullHeat = 1,
        RoundsPerCrossover = 1,
        Shares = new MoveShares { ReinsertTrip = 3, ReinsertRelated = 3, ReinsertPlatoon = 6, LureAmongFew = 2 },
    };

    /// <summary>For trips that also choose their waits. A move costs more there, and each trip has more to choose.</summary>
    public static SearchParameters Staged { get; } = new()
    {
        WorkPerTrip = 500_000,
        WorkPerRouteLink = 0,
        TripsAtFullWork = 250,
        WorkPerFurtherTrip = 120_000,
        MostWork = 700e6,
        WorkPerLinkInRound = 60,
        RoundsPerCrossover = 1,
        WorkPerCorridorStep = 4_000,
        MostWorkForFewTrips = 25e6,
        HeatForManyTrips = 0.13,
        HeatInGroups = 1,
        WorkPerTripForFullHeat = 150_000,
        MostReinserted = 6,
        Shares = new MoveShares
        {
            ShiftTrip = 0.1,
            ShiftPlatoons = 2.5,
            ReinsertTrip = 3,
            ReinsertRelated = 3,
            RetimeTrip = 1,
            RetimeRelated = 3,
            LureAmongMany = 0.2,
            Hub = 0.05,
        },
    };

    /// <summary>The budget grows with the trips, up to <see cref="MostWork"/>.</summary>
    public double WorkPerTrip { get; init; } = 100_000;

    /// <summary>A move costs in proportion to a route's links, so trips with very many get this for each link instead.</summary>
    public double WorkPerRouteLink { get; init; } = 1_000;

    /// <summary>Beyond so many trips, each adds only <see cref="WorkPerFurtherTrip"/>.</summary>
    public int TripsAtFullWork { get; init; } = int.MaxValue;

    public double WorkPerFurtherTrip { get; init; }

    /// <summary>Keeps a large plan to seconds. Where traffic is dense, partners are easy to find.</summary>
    public double MostWork { get; init; } = 300e6;

    /// <summary>A few trips on a large network get more than their share, since each move costs more there.</summary>
    public double WorkPerCorridorStep { get; init; } = 700;

    /// <summary>The most that <see cref="WorkPerCorridorStep"/> gives, so that a small plan stays under a second.</summary>
    public double MostWorkForFewTrips { get; init; } = 32e6;

    /// <summary>Trips with stages get all of their budget once they pass so many stops on average.</summary>
    public double StopsForFullWork { get; init; } = 5;

    /// <summary>Those that pass none get this share of the budget of one stage, which takes about as long.</summary>
    public double OneStageWorkInStages { get; init; } = 0.6;

    /// <summary>The work of a move that touches no link, so that the budget always runs out.</summary>
    public int WorkPerMove { get; init; } = 8;

    /// <summary>From so many trips on, the lanes split them. With fewer they would get in each other's way.</summary>
    public int ManyTrips { get; init; } = 150;

    /// <summary>A lane with fewer trips would find most of their partners in other lanes, where it cannot move them.</summary>
    public int LeastTripsInLane { get; init; } = 75;

    /// <summary>More lanes that go their own ways would each have too little of the work.</summary>
    public int LanesForFewTrips { get; init; } = 2;

    /// <summary>In the first part of a cooling the plan is too hot to have parts worth keeping.</summary>
    public double CrossoverFrom { get; init; } = 0.35;

    /// <summary>Crossover runs on one thread, and a short round changes too little to be worth it each time.</summary>
    public int RoundsPerCrossover { get; init; } = 3;

    /// <summary>Lanes that go their own ways cool this often, since the best parts of several tries add up.</summary>
    public int CoolingsForFewTrips { get; init; } = 3;

    /// <summary>A cooling has at least so many temperatures.</summary>
    public int LeastRounds { get; init; } = 20;

    /// <summary>
    /// Lanes learn of each other's moves only between rounds, so a round is only this much work for each link of each route.
    /// </summary>
    public int WorkPerLinkInRound { get; init; } = 20;

    /// <summary>A shorter round would spend its time on waking the threads.</summary>
    public int LeastWorkInRound { get; init; } = 60_000;

    /// <summary>The first temperature, as a share of what a mean trip would save by following all the way.</summary>
    public double HeatForManyTrips { get; init; } = 0.16;

    /// <summary>Higher, since few trips get enough moves each to cool down from it.</summary>
    public double HeatForFewTrips { get; init; } = 0.24;

    /// <summary>
    /// With less work for each trip, the search could not undo what the heat does. The heat then falls with its square root.
    /// </summary>
    public double WorkPerTripForFullHeat { get; init; } = 30_000;

    /// <summary>The share of the temperature at which each of several trips is put back. They then stand or fall together.</summary>
    public double HeatInGroups { get; init; } = 0.5;

    /// <summary>Bends the fall of the temperature, so that more of the time is spent near 0; below 0, less.</summary>
    public double CoolingBendForManyTrips { get; init; } = 0.3;

    /// <summary>Bends it the other way: crossover keeps each good part that the heat finds, so little time is needed near 0.</summary>
    public double CoolingBendForFewTrips { get; init; } = 0.2;

    /// <summary>
    /// The share of a follower's saving that a vehicle gets at first for joining a platoon that is full. It is then there to take the
    /// place of one who leaves, or to start the next platoon, and neither would pay as a first step.
    /// </summary>
    public double Leniency { get; init; }

    /// <summary>The point of a cooling at which the leniency has fallen to 0.</summary>
    public double LenientUntil { get; init; } = 0.8;

    /// <summary>Passes in which each trip takes its best times before the search. Later ones change little.</summary>
    public int SchedulingPasses { get; init; } = 3;

    /// <summary>With so few trips, one wrong road is a large part of the saving, and looking longer costs next to nothing.</summary>
    public int Handful { get; init; } = 12;

    public double MostRelaxationRounds { get; init; } = 400;

    /// <summary>The relaxation ends after a fifth of its rounds without a better plan, but after no fewer than this.</summary>
    public int LeastRelaxationPatience { get; init; } = 50;

    /// <summary>Turning the relaxation's routes into a plan costs about as much as this many rounds.</summary>
    public int RelaxationRoundsPerTrial { get; init; } = 6;

    /// <summary>How fast the relaxation's weights grow, lane by lane. Bold steps suit some networks and careful ones others.</summary>
    public IReadOnlyList<float> RelaxationStepSizes { get; init; } = [1, 0.4f];

    /// <summary>The share of the budget left to annealing after the relaxation.</summary>
    public double AnnealingAfterRelaxation { get; init; } = 0.5;

    /// <summary>The work for HT-AP's start: a fixed part, and a part for each trip up to <see cref="MostTripsForHubs"/>.</summary>
    public long HubWork { get; init; } = 1_000_000;

    public long HubWorkPerTrip { get; init; } = 3_000;

    public int MostTripsForHubs { get; init; } = 3_000;

    /// <summary>The corridors share this many steps. It bounds their memory, and the cost of a move.</summary>
    public int CorridorSteps { get; init; } = 50_000;

    public int LeastStepsInCorridor { get; init; } = 500;

    public int MostStepsInCorridor { get; init; } = 3_000;

    /// <summary>Larger groups seldom find a time at which they all gain.</summary>
    public int MostPlatoonsShifted { get; init; } = 6;

    /// <summary>Larger groups seldom all find as good a place again.</summary>
    public int MostReinserted { get; init; } = 4;

    /// <summary>How often a trip that is reinserted takes a partner along, and not a trip that it could meet.</summary>
    public double PartnerChance { get; init; } = 0.5;

    /// <summary>More trips seldom share one hub.</summary>
    public int MostThroughHub { get; init; } = 3;

    public MoveShares Shares { get; init; } = new();

    /// <summary>The set for trips that have times.</summary>
    public static SearchParameters ForTimes(bool hasStages, int trips)
    {
        if (hasStages)
            return Staged;
        return trips > Crowd ? OneStageInCrowd : OneStage;
    }
}

/// <summary>How the work of annealing is divided between the kinds of move. Only the ratios matter, and 0 leaves a kind out.</summary>
internal sealed record MoveShares
{
    public double ShiftTrip { get; init; } = 0.3;

    public double ShiftPlatoons { get; init; } = 4;

    public double ReinsertTrip { get; init; } = 2;

    public double ReinsertRelated { get; init; } = 3.5;

    /// <summary>All who share a link must go for its leader's cost to be saved, however many they are.</summary>
    public double ReinsertPlatoon { get; init; }

    public double RetimeTrip { get; init; }

    public double RetimeRelated { get; init; }

    /// <summary>Among few trips, partners must mostly be made; among many they can be found.</summary>
    public double LureAmongFew { get; init; } = 2.5;

    public double LureAmongMany { get; init; } = 0.5;

    public double Hub { get; init; } = 0.3;
}
