using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Timing;

/// <summary>The roads that a <see cref="TimingSearch"/> may take: one route, or a whole network. Times are in milliseconds.</summary>
internal interface ICourse
{
    int Origin { get; }

    int Destination { get; }

    ReadOnlySpan<Arc> ArcsFrom(int junction);

    /// <summary>Its road cost, its duration, and the driving that should be left at its end.</summary>
    (long Cost, long Driving, Reserve Reserve) Link(int link);

    bool IsStop(int junction);

    /// <summary>The least driving to the destination; <see cref="Units.Infinite"/> if no road leads there.</summary>
    long DrivingFrom(int junction);

    /// <summary>The least that roads and driving cost from there on.</summary>
    long CostFrom(int junction);
}
