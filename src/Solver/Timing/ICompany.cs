namespace VppWorker.Solver.Timing;

/// <summary>The other vehicles along a <see cref="Line"/>. Times are Unix milliseconds, and savings thousandths.</summary>
internal interface ICompany
{
    /// <summary>A shorter run in company saves nothing.</summary>
    long LeastRun { get; }

    /// <summary>Whether the vehicle is in company at the start. Such a run is not held to the least time.</summary>
    bool IsInRun { get; }

    long MostSavingFrom(int junction);

    /// <summary>What the vehicle adds to the saving of those who are on a link at just these times.</summary>
    long SavingOn(int link, long entry, long exit);

    /// <summary>The times, after one and until another, at which to leave a junction so as to fall in with someone.</summary>
    IEnumerable<long> MeetingTimes(int junction, long after, long until);

    /// <summary>The times, later than its usual one, at which easing off on a link keeps or brings the vehicle with someone.</summary>
    IEnumerable<long> EasedExits(int link, long entry, long usualExit);

    /// <summary>A vehicle may lose time for others at a junction only if it can still arrive by then.</summary>
    long LatestArrivalAfterLosingTime(int junction);
}
