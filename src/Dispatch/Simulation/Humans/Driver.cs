using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>The person in one vehicle, and the tachograph that records what he does.</summary>
internal sealed class Driver(Habits habits, HoursLaw law)
{
    /// <summary>Moments carry rounding errors, which must not cut a break short.</summary>
    private const double Rounding = 1e-4;

    private List<TimelineEntry> record = [];
    private CardHours hours = new(law);
    private string place = "";

    public Habits Habits => habits;

    public HoursLaw Law => law;

    /// <summary>All standing is a wait until it ends. The record then calls it a break or a rest, if it was long enough.</summary>
    public DriverActivity Activity { get; private set; } = DriverActivity.Wait;

    /// <summary>When the activity began.</summary>
    public double Since { get; private set; }

    public CardHours HoursAt(double time) => Activity switch
    {
        DriverActivity.Wait => hours.Stand(Math.Max(0, time - Since) + Rounding),
        DriverActivity.Work => hours.Work(Math.Max(0, time - Since)),
        _ => hours.Drive(Math.Max(0, time - Since)),
    };

    /// <summary>The time that a driver allows for some of the network's driving time, in order to be sure of reaching a stop.</summary>
    public double SafeTimeFor(double driving) => (1.1 * driving / habits.Pace) + (2 * Seconds.Minute);

    /// <summary>How long he takes for a break or a rest of some length.</summary>
    public double Overstaying(double wait) => wait > 0 ? wait + habits.Overstay : 0;

    /// <summary>Turns to an activity, at or near the node of this id.</summary>
    public void Begin(DriverActivity activity, double time, string node)
    {
        if (activity == Activity)
            return;
        Record(time, node);
        Activity = activity;
    }

    /// <summary>From this time on, his hours are those that a trip states.</summary>
    public void Restate(Trip trip, double time, string node)
    {
        Record(time, node);
        hours = hours.As(trip);
    }

    /// <summary>What he has finished doing since the last call.</summary>
    public List<TimelineEntry> TakeRecord() => Interlocked.Exchange(ref record, []);

    private void Record(double until, string node)
    {
        until = Math.Max(until, Since);
        var entry = new TimelineEntry(NameOfActivity(until - Since + Rounding), Seconds.ToTime(Since), Seconds.ToTime(until), place, node);
        if (entry.End > entry.Start)
            record.Add(entry);
        (hours, Since, place) = (HoursAt(until), until, node);
    }

    private DriverActivity NameOfActivity(double length)
    {
        if (Activity != DriverActivity.Wait || hours.OnDuty == 0 || length < Math.Min(law.Split.First, law.Break))
            return Activity;
        return length >= hours.ShortestRest ? DriverActivity.Rest : DriverActivity.Break;
    }
}
