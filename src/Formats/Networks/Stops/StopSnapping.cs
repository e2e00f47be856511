using VppWorker.Formats.Files;
using VppWorker.Solver.Networks;
using static System.FormattableString;

namespace VppWorker.Formats.Networks.Stops;

/// <summary>Gives the rows of a table of stops their nodes, and reports those that it leaves out.</summary>
internal sealed class StopSnapping
{
    /// <summary>A piece of the network with fewer nodes, beside a larger one, is a scrap that no trip passes.</summary>
    private const int ScrapNodes = 20;

    /// <summary>A longer edge without bends is a sketch, as between two towns: the road does not really run there.</summary>
    private const double SketchMetres = 5000;

    private readonly RoadNetwork network;
    private readonly double maxMetres;
    private readonly List<(int Node, string? Name)> placed = [];
    private readonly List<double> distances = [];
    private readonly List<StopRow> far = [];
    private readonly List<StopRow> unknown = [];
    private int closed;

    private StopSnapping(RoadNetwork network, double maxMetres)
    {
        this.network = network;
        this.maxMetres = maxMetres;
    }

    private Func<int, bool> IsPassable => field ??= PassableNodes(network);

    private RoadFinder Finder => field ??= new RoadFinder(network, road => !road.IsLocal && (IsPassable(road.From) || IsPassable(road.To)));

    public static List<(int Node, string? Name)> Place(
        StopTable table, RoadNetwork network, NetworkReadOptions options, ImportReport report)
    {
        bool canSnap = !table.AreDegrees || network.Coordinates == CoordinateSystem.Geographic;
        if (!canSnap && table.Rows.Exists(row => row.Node is null))
            throw new InputException("the network is planar, so --stops needs the column node, or x and y, and not lon and lat.");

        var sites = new SiteRules(options.Vehicle, report);
        var snapping = new StopSnapping(network, options.MaxStopDistance);
        foreach (StopRow row in table.Rows)
        {
            if (row.Tags is { } tags && sites.Excludes(tags))
                snapping.closed++;
            else
                snapping.Add(row, canSnap);
        }

        snapping.Report(table, report);
        return snapping.placed;
    }

    /// <summary>The nodes that a vehicle on its way can drive to and on from.</summary>
    private static Func<int, bool> PassableNodes(RoadNetwork network)
    {
        bool[] isEntered = new bool[network.NodeCount];
        bool[] isLeft = new bool[network.NodeCount];
        for (int edge = 0; edge < network.EdgeCount; edge++)
        {
            Road road = network.RoadAt(edge);
            isLeft[road.From] |= !road.IsLocal;
            isEntered[road.To] |= !road.IsLocal;
        }

        Pieces pieces = Pieces.Of(network);
        int leastSize = pieces.Largest >= 2 * ScrapNodes ? ScrapNodes : 0;
        return node => isEntered[node] && isLeft[node] && pieces.SizeAt(node) >= leastSize;
    }

    private void Add(StopRow row, bool canSnap)
    {
        if (row.Node is not null && network.TryFindNode(row.Node, out int named))
        {
            placed.Add((named, row.Name));
        }
        else if (row.Place is not { } place || !canSnap)
        {
            unknown.Add(row);
        }
        else if (NodeFor(place) is { } nearest)
        {
            placed.Add((nearest, row.Name));
            distances.Add(MetresBetween(place, nearest));
        }
        else
        {
            far.Add(row);
        }
    }

    /// <summary>
    /// The nearer end of the nearest road; null if that is too far. The nearest node of all may lie on the other carriageway.
    /// </summary>
    private int? NodeFor(Position place)
    {
        var roads = Finder.Within(place, maxMetres).Select(near => (near.Road, near.Metres, Node: NearerEnd(near.Road)))
            .Where(near => IsInReach(near.Node) || !IsTwoWaySketch(near.Road))
            .OrderBy(near => Math.Round(near.Metres, 3)).ThenBy(near => MetresBetween(place, near.Node));
        return roads.Select(near => (int?)near.Node).FirstOrDefault() is { } node && IsInReach(node) ? node : null;

        int NearerEnd(Road road) => new[] { road.From, road.To }.Where(IsPassable).MinBy(end => MetresBetween(place, end));

        bool IsInReach(int end) => MetresBetween(place, end) <= maxMetres;
    }

    private bool IsTwoWaySketch(Road road) =>
        road.Bends.IsEmpty && MetresBetween(network.PositionOf(road.From), road.To) > SketchMetres
        && network.TryFindEdge(road.To, road.From, out _);

    private double MetresBetween(Position place, int node) => place.MetresTo(network.PositionOf(node), network.Coordinates);

    private void Report(StopTable table, ImportReport report)
    {
        string rows = UserText.Count(table.Rows.Count + table.Faults.Count, table.RowNoun);
        string nodes = UserText.Count(placed.DistinctBy(stop => stop.Node).Count(), "node");
        distances.Sort();
        string moved = distances.Count == 0
            ? ""
            : Invariant($"; moved by {distances[distances.Count / 2]:N0} m (median), at most {distances[^1]:N0} m");
        report.OtherFiles.Add(Invariant($"Stops: {placed.Count:N0} of {rows}, at {nodes}{moved}"));
        report.OtherFiles.AddRange(table.Fields.Lines());
        if (far.Count > 0)
            LeaveOut(far.Count, Invariant($"too far from the network: over {maxMetres:N0} m from a road's node; see --max-stop-distance"));
        if (closed > 0)
            LeaveOut(closed, "that are private, closed to the vehicle, or allow no daily rest");
        if (unknown is [var first, ..])
            LeaveOut(unknown.Count, $"whose node is not in the network, such as line {first.Line}: {UserText.Quote(first.Node)}");
        if (table.Faults.Count > 0)
            LeaveOut(table.Faults.Count, $"that cannot be read, such as {table.Faults[0]}");

        report.Notices.AddRange(table.Notices);
        if (placed.Count == 0)
        {
            string hint = far.Exists(FitsIfSwapped) ? "; lon and lat look swapped" : "";
            report.Warnings.Add($"no {table.RowNoun} of --stops is on the network{hint}.");
        }

        void LeaveOut(int count, string cause) => report.OtherFiles.Add(Invariant($"  left out {count,6:N0}  {table.RowNoun}s {cause}"));
    }

    private bool FitsIfSwapped(StopRow row) =>
        row.Place is { } place && NodeFor(new Position(place.Y, place.X)) is not null;
}
