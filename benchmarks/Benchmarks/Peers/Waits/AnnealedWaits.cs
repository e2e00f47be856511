using VppWorker.Benchmarks.Cases;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;

namespace VppWorker.Benchmarks.Peers.Waits;

/// <summary>
/// Fixed routes with annealed waits: everyone keeps the solo route. A step takes out one to five trips that could meet, and puts each
/// back with its <see cref="BestWaits"/>. A step that loses is kept with a chance that falls with the temperature.
/// </summary>
internal sealed class AnnealedWaits
{
    private const int StepsPerTrip = 100;
    private const int LeastSteps = 30_000;
    private const int MostTripsInAStep = 5;
    private const int MostMinutesMoved = 30;
    private const long Minute = 60_000;

    /// <summary>Trips further apart than a break and a short wait seldom gain by meeting.</summary>
    private const long Nearby = 60 * Minute;

    /// <summary>The temperatures at the start and at the end, as shares of what following for a mean route saves.</summary>
    private const double Hot = 0.05;
    private const double Cold = 0.002;

    /// <summary>How often the first trip put back is held up at random. Without that, nobody would wait for those that follow.</summary>
    private const double ChanceOfHold = 0.3;

    private readonly Random random = new(0);
    private readonly Job[] jobs;
    private readonly Stage[][] stages;
    private readonly Timing[] timings;
    private readonly Traffic traffic;
    private readonly BestWaits bestWaits;
    private readonly Dictionary<int, Passage[]> passagesOf;
    private double timeCost;

    private AnnealedWaits(Case problem, Job[] jobs)
    {
        var costs = CostModel.Of(problem.Options);
        this.jobs = jobs;
        stages = Array.ConvertAll(jobs, job => Stage.Of(job, problem.Network));
        timings = new Timing[jobs.Length];
        traffic = new Traffic(problem.Network.Graph, costs, problem.Options.SizeLimit);
        bestWaits = new BestWaits(problem.Network.Graph, traffic, costs);
        IEnumerable<Passage> passages =
            from trip in Enumerable.Range(0, jobs.Length)
            from stage in Enumerable.Range(0, stages[trip].Length)
            from entry in stages[trip][stage].Edges
            select new Passage(entry.Edge, trip, stage, entry.After);
        passagesOf = passages.GroupBy(passage => passage.Edge).ToDictionary(group => group.Key, group => group.ToArray());
        for (int trip = 0; trip < jobs.Length; trip++)
            PutBack(trip, hold: default);
    }

    /// <summary>All that waits can change, in thousandths.</summary>
    private double Objective => timeCost - traffic.Saving;

    /// <summary>The cost of the best plan that it sees, counted as a plan's. The effort scales the number of steps.</summary>
    public static double Cost(Case problem, double effort)
    {
        Graph graph = problem.Network.Graph;
        Job[] jobs = Job.Of(problem);
        if (jobs.Length == 0)
            return 0;
        double road = jobs.Sum(job => graph.CostOf(job.SoloRoute));
        double typicalSaving = CostModel.Of(problem.Options).FollowerSaving * road / jobs.Length;
        int steps = (int)(effort * Math.Max(LeastSteps, StepsPerTrip * jobs.Length));
        double best = new AnnealedWaits(problem, jobs).Anneal(steps, typicalSaving);
        return (road + best - jobs.Sum(job => job.SoloTimeCost)) / 1000;
    }

    private double Anneal(int steps, double typicalSaving)
    {
        double best = Objective;
        for (int step = 0; step < steps; step++)
        {
            Step(typicalSaving * Hot * Math.Pow(Cold / Hot, (double)step / steps));
            best = Math.Min(best, Objective);
        }

        return best;
    }

    private void Step(double temperature)
    {
        int[] trips = RelatedTrips();
        Timing[] old = Array.ConvertAll(trips, trip => timings[trip]);
        double before = Objective;
        foreach (int trip in trips)
            Count(trip, -1);
        foreach (int trip in trips)
            PutBack(trip, trip == trips[0] && random.NextDouble() < ChanceOfHold ? AnyHold(trip) : default);
        if (Objective <= before - (temperature * Math.Log(random.NextDouble())))
            return;

        foreach ((int trip, Timing timing) in trips.Zip(old))
        {
            Count(trip, -1);
            timings[trip] = timing;
            Count(trip, 1);
        }
    }

    /// <summary>A trip and some others that are on one of its edges at about the same time, in random order.</summary>
    private int[] RelatedTrips()
    {
        int seed = random.Next(jobs.Length);
        int wanted = random.Next(1, MostTripsInAStep + 1);
        HashSet<int> related = [seed];
        for (int attempt = 0; attempt < 2 * wanted && related.Count < wanted; attempt++)
        {
            int stage = random.Next(stages[seed].Length);
            (int edge, long after) = AnyOf(stages[seed][stage].Edges);
            long time = timings[seed].Starts[stage] + after;
            Passage[] others = Array.FindAll(passagesOf[edge], other => Math.Abs(TimeOf(other) - time) <= Nearby);
            related.Add(AnyOf(others).Trip);
        }

        int[] trips = [.. related];
        random.Shuffle(trips);
        return trips;
    }

    private long TimeOf(Passage passage) => timings[passage.Trip].Starts[passage.Stage] + passage.After;

    private T AnyOf<T>(T[] items) => items[random.Next(items.Length)];

    /// <summary>Starts one stage, half of the time the first, some whole minutes before or after it starts now.</summary>
    private Hold AnyHold(int trip)
    {
        int stage = random.Next(2) == 0 ? 0 : random.Next(stages[trip].Length);
        long delayNow = timings[trip].Starts[stage] - stages[trip][stage].First;
        return new Hold(stage, Math.Max(0, delayNow + (Minute * random.Next(-MostMinutesMoved, MostMinutesMoved + 1))));
    }

    private void PutBack(int trip, Hold hold)
    {
        timings[trip] = bestWaits.For(jobs[trip], stages[trip], hold)
            ?? bestWaits.For(jobs[trip], stages[trip], hold: default)
            ?? throw new InvalidOperationException("A solo route has no lawful timing.");
        Count(trip, 1);
    }

    /// <summary>Puts a trip on the road with its timing, or with -1 takes it off.</summary>
    private void Count(int trip, int count)
    {
        timeCost += count * timings[trip].TimeCost;
        foreach ((Stage stage, long start) in stages[trip].Zip(timings[trip].Starts))
        {
            foreach ((int edge, long after) in stage.Edges)
                traffic.Add(edge, start + after, jobs[trip].Role, count);
        }
    }

    /// <summary>An edge that a trip enters so long after the start of one of its stages.</summary>
    private readonly record struct Passage(int Edge, int Trip, int Stage, long After);
}
