namespace VppWorker.Solver.Timing;

/// <summary>The other vehicles along a <see cref="Line"/>. Times are Unix milliseconds, and savings thousandths.</summary>
internal interface ICompany
{
    /// <summary>A shorter run in company saves nothing.</summary>
    long LeastRun { get; }

    /// <summary>Whether the vehicle is in company at the start. Such a run is not held to the least time.</summary>
    bool IsInRun { get; }

    /// <summary>Only so many ways go on from a junction.</summary>
    int Beam { get; }

    /// <summary>The share of the price of time that easing off wins back in fuel.</summary>
    double EasingRebate { get; }

    long MostSavingFrom(int junction);

    /// <summary>The vehicle waits for others at a junction for no less than this.</summary>
    long LeastWaitAt(int junction);

    /// <summary>What it costs to wait at a junction, beside the time: the driver may have to be given another stop.</summary>
    long PriceOfWaitingAt(int junction);

    /// <summary>What the vehicle adds to the saving of those who are on a link at just these times.</summary>
    long SavingOn(int link, long entry, long exit);

    /// <summary>The times, after one and until another, at which to leave a junction so as to fall in with someone.</summary>
    IEnumerable<long> MeetingTimes(int junction, long after, long until);

    /// <summary>The times, later than its usual one, at which easing off on a link keeps or brings the vehicle with someone.</summary>
    IEnumerable<long> EasedExits(int link, long entry, long usualExit);

    /// <summary>A vehicle may lose time for others at a junction only if it can still arrive by then.</summary>
    long LatestArrivalAfterLosingTime(int junction);
}
