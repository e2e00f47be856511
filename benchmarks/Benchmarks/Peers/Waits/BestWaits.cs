using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;

namespace VppWorker.Benchmarks.Peers.Waits;

/// <summary>When a trip starts each of its stages, and the price of its time.</summary>
internal sealed record Timing(long[] Starts, double TimeCost);

/// <summary>Makes one stage start at least so much later than it could without any wait. The default holds nothing up.</summary>
internal readonly record struct Hold(int Stage, long Delay);

/// <summary>
/// One trip's cheapest lawful waits on its fixed route, given everyone else's: a dynamic programme over stop, time and driver's clock.
/// The times tried at a stop are at once, after each wait that counts for the clock, and whenever the next stage meets someone.
/// </summary>
internal sealed class BestWaits(Graph graph, Traffic traffic, CostModel costs)
{
    private readonly Dictionary<long, double> gains = [];

    /// <summary>Null if no lawful timing is in time, which only a hold can cause.</summary>
    public Timing? For(Job job, Stage[] stages, Hold hold)
    {
        // No trip gains by spending more on time than platoons on all of its route could save.
        double mostTimeCost = job.SoloTimeCost + (costs.PairSaving * graph.CostOf(job.SoloRoute)) + 1;
        List<Label> arrivals = [new Label(job.Earliest, job.Clock, TimeCost: 0, Gain: 0, Before: null)];
        foreach ((int index, Stage stage) in stages.Index())
        {
            long first = stage.First + (index == hold.Stage ? hold.Delay : 0);
            double priceOfWaiting = index == 0 ? costs.PerSecondAtOrigin : costs.PerSecond;
            gains.Clear();
            foreach ((int edge, long after) in stage.Edges)
                traffic.AddGains(edge, after, (first, stage.Last), job.Role, gains);

            List<Label> next = [];
            foreach (Label arrival in arrivals)
            {
                long ready = Math.Max(first, arrival.Time);
                for (long start = ready; start <= stage.Last; start = NextStartThatCounts(arrival, start))
                    TryStart(arrival, start, stage, priceOfWaiting, next);
                foreach (long meeting in gains.Keys)
                {
                    if (meeting > ready)
                        TryStart(arrival, meeting, stage, priceOfWaiting, next);
                }
            }

            long drivingLeft = job.Latest - stage.Last - stage.Driving;
            next.RemoveAll(label => IsHopeless(label, drivingLeft, job.Latest, mostTimeCost));
            arrivals = WithoutDominated(next, job.Latest);
        }

        return arrivals.MinBy(label => label.Cost) is { } best ? TimingOf(best, stages) : null;
    }

    private static Timing TimingOf(Label arrival, Stage[] stages)
    {
        long[] starts = new long[stages.Length];
        Label label = arrival;
        for (int stage = stages.Length - 1; stage >= 0; stage--)
        {
            starts[stage] = label.Time - stages[stage].Driving;
            label = label.Before!;
        }

        return new Timing(starts, arrival.TimeCost);
    }

    /// <summary>The next start at which the wait counts for more on the clock; the end of time if there is none.</summary>
    private static long NextStartThatCounts(Label arrival, long start) =>
        arrival.Time + arrival.Clock.NextWaitThatCounts(start - arrival.Time) ?? long.MaxValue;

    private void TryStart(Label arrival, long start, Stage stage, double priceOfWaiting, List<Label> next)
    {
        long wait = start - arrival.Time;
        DriverClock clock = arrival.Clock.Wait(wait).Drive(stage.Driving);
        if (!clock.IsLawful)
            return;
        double timeCost = arrival.TimeCost + (priceOfWaiting * wait) + (costs.PerSecond * stage.Driving);
        next.Add(new Label(start + stage.Driving, clock, timeCost, arrival.Gain + gains.GetValueOrDefault(start), arrival));
    }

    private bool IsHopeless(Label label, long drivingLeft, long latest, double mostTimeCost)
    {
        long leastTimeLeft = drivingLeft + label.Clock.LeastWaitingFor(drivingLeft);
        return label.Time + leastTimeLeft > latest || label.TimeCost + (costs.PerSecond * leastTimeLeft) > mostTimeCost;
    }

    /// <summary>A label is dropped if one that is no later could wait for it, and be no dearer and as fresh.</summary>
    private List<Label> WithoutDominated(List<Label> labels, long latest)
    {
        labels.Sort((a, b) => a.Time != b.Time ? a.Time.CompareTo(b.Time) : a.Cost.CompareTo(b.Cost));
        List<Label> kept = [];
        foreach (Label label in labels)
        {
            if (!kept.Exists(earlier => Dominates(earlier, label, latest)))
                kept.Add(label);
        }

        return kept;
    }

    private bool Dominates(Label earlier, Label later, long latest)
    {
        long gap = later.Time - earlier.Time;
        if (earlier.Cost + (costs.PerSecond * gap) > later.Cost)
            return false;

        // The clock no longer matters to a driver who could drive from now until the deadline.
        DriverClock waited = earlier.Clock.Idle(gap);
        return waited.IsAsFreshAs(later.Clock) || waited.DrivingLeft >= latest - later.Time;
    }

    /// <summary>A way to be at the end of a stage at a time. <paramref name="Gain"/> is what it adds to the savings.</summary>
    private sealed record Label(long Time, DriverClock Clock, double TimeCost, double Gain, Label? Before)
    {
        public double Cost => TimeCost - Gain;
    }
}
