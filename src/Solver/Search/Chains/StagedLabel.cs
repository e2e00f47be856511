using VppWorker.Solver.Model;

namespace VppWorker.Solver.Search.Chains;

/// <summary>
/// A way to a junction and the wait there. It stands for a range of times: one earlier wait, its open wait, may still be made longer, at
/// that wait's price. Entering a slot closes it. For example, a trip that could be here at 9:00 with 20 minutes of slack can take a slot
/// at 9:12, by leaving 12 minutes later; it is then tied to the clock until the next stop opens a new wait.
/// Times are in milliseconds from the trip's earliest departure.
/// </summary>
internal struct StagedLabel
{
    /// <summary>The first time at which it can leave the junction.</summary>
    public int Time;

    /// <summary>How much longer the open wait may be; 0 if none is open.</summary>
    public int Slack;

    /// <summary>Its excess and the price of its waits, less its savings.</summary>
    public float Net;

    /// <summary>The price of a millisecond more of the open wait.</summary>
    public float Price;

    /// <summary>The least waiting that the law will still ask for. Labels that owe the same have about the same future.</summary>
    public int Owed;

    /// <summary>The driver's clock at <see cref="Time"/>.</summary>
    public DriverClock Clock;

    /// <summary>The label that it extends, and the link from there.</summary>
    public int Parent, Link;

    /// <summary>How much longer the open wait was made in order to enter the link.</summary>
    public int Lengthened;

    /// <summary>The wait at this junction, before any lengthening.</summary>
    public int Wait;

    /// <summary>The driving time of its current run in company, and what that has saved.</summary>
    public int RunTime;
    public float RunSaving;

    /// <summary>Whether the wait at this junction is the open one.</summary>
    public bool OpensWait;

    /// <summary>Whether the open wait is the one at the origin.</summary>
    public bool IsOpenAtOrigin;

    /// <summary>Whether the open wait is at a stop that the trip would else pass. It is then none, or the least stop or more.</summary>
    public bool PullsIn;

    /// <summary>Whether a longer open wait uses up the driver's shift. It does not before the shift begins.</summary>
    public bool WaitsOnDuty;
}
