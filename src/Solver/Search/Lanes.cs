using VppWorker.Solver.Search.Corridors;
using VppWorker.Solver.Search.Moves;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search;

/// <summary>
/// The lanes of a search, and the best placements that they have found. Their number is an option, and they meet only between steps,
/// so the result does not depend on the threads that run them.
/// </summary>
internal sealed class Lanes
{
    private readonly SearchProblem problem;
    private readonly WorkMeter meter;
    private readonly Lane[] lanes;

    /// <summary>The best parts that <see cref="Crossover"/> has gathered.</summary>
    private Timetable? bestParts;
    private long bestCost = long.MaxValue;

    public Lanes(SearchProblem problem, Corridor?[] corridors, SplitMix random, WorkMeter meter)
    {
        this.problem = problem;
        this.meter = meter;
        lanes = new Lane[problem.LaneCount];
        SplitMix[] streams = Array.ConvertAll(lanes, _ => random.Fork());
        Best = Placement.Many(problem.Trips.Length);
        foreach (int trip in problem.AllTrips)
            Best[trip].Set(problem.Trips[trip].Standing ?? problem.Trips[trip].Home);
        meter.ForEach(lanes.Length, lane => lanes[lane] = new Lane(new LaneState(problem, corridors, Best, streams[lane])));
        RememberBest();
    }

    public Placement[] Best { get; }

    /// <summary>What the best placements save, as a share of the cost of the home routes' roads.</summary>
    public double Saving => problem.HomeRoadCost == 0 ? 0 : (double)(problem.HomeCost - bestCost) / problem.HomeRoadCost;

    public Timetable First => lanes[0].Timetable;

    public IEnumerable<Neighbourhood> Neighbourhoods => lanes.SelectMany(lane => lane.Neighbourhoods);

    /// <summary>One step in which each lane moves its own part of the trips, and then learns what the others did with theirs.</summary>
    public bool TryTogether(int[][] parts, Action<Lane, int> work) => meter.TryStep(() =>
    {
        meter.ForEach(lanes.Length, lane => work(lanes[lane].Owning(parts[lane]), lane));
        meter.ForEach(lanes.Length, lane =>
        {
            for (int other = 0; other < lanes.Length; other++)
            {
                if (other != lane)
                    lanes[lane].Timetable.Move(parts[other], lanes[other].Timetable.Placements);
            }
        });
        RememberBest();
    });

    /// <summary>One step in which each lane moves all the trips, going its own way. The best takes what it can from each.</summary>
    public bool TryApart(Action<Lane, int> work) => meter.TryStep(() =>
    {
        meter.ForEach(lanes.Length, lane => work(lanes[lane].Owning(problem.AllTrips), lane));
        TakeBetterParts(lanes);
    });

    /// <summary>One step in which the best placements take the parts in which the lanes, who must agree, are better.</summary>
    public bool TryCrossover() => meter.TryStep(() => TakeBetterParts([lanes[0]]));

    public void ReturnToBest() => meter.ForEach(lanes.Length, lane => lanes[lane].Timetable.Move(problem.AllTrips, Best));

    private void TakeBetterParts(Lane[] from)
    {
        // A lane that is better as a whole still has worse parts, so it does not simply replace what has been gathered.
        bestParts ??= new Timetable(problem, Best);
        foreach (Lane lane in from)
            Crossover.TakeBetterParts(problem, bestParts, lane.Timetable);
        RememberBest();
        Remember(bestParts);
    }

    private void RememberBest()
    {
        foreach (Lane lane in lanes)
            Remember(lane.Timetable);
    }

    private void Remember(Timetable timetable)
    {
        Audit.Recompute(problem, timetable);
        if (timetable.TrueCost >= bestCost)
            return;
        bestCost = timetable.TrueCost;
        Placement.Copy(timetable.Placements, Best);
    }
}
