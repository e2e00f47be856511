namespace VppWorker.Solver.Networks;

/// <summary>A graph whose nodes have positions: a network itself, or a graph that is derived from one.</summary>
internal interface IPlacedGraph
{
    Graph Graph { get; }

    CoordinateSystem Coordinates { get; }

    int NodeCount { get; }

    Position PositionOf(int node);
}
