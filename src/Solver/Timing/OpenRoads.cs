using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Timing;

/// <summary>A course on which any route may be taken. One thread owns it, and uses it for one trip after another.</summary>
internal sealed class OpenRoads(LinkGraph links, bool[] isStop) : ICourse
{
    private readonly PathSearch costTo = new(links.Graph.Reversed);
    private readonly PathSearch timeTo = new(links.Graph.ByDuration.Reversed);

    public int Origin { get; private set; }

    public int Destination { get; private set; } = -1;

    public OpenRoads Between(int origin, int destination)
    {
        Origin = origin;
        if (destination == Destination)
            return this;

        Destination = destination;
        costTo.Start(destination);
        timeTo.Start(destination);
        return this;
    }

    public ReadOnlySpan<Arc> ArcsFrom(int junction) => links.Graph.ArcsFrom(junction);

    public (long Cost, long Driving, Reserve Reserve) Link(int link) => (links.RoadCost[link], links.Graph.Duration[link], default);

    public bool IsStop(int junction) => isStop[junction];

    public long DrivingFrom(int junction) => timeTo.GrowTo(junction);

    public long CostFrom(int junction) => costTo.GrowTo(junction);
}
