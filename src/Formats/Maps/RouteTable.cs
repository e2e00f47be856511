using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Maps;

/// <summary>
/// The roads and places that a plan names, each stored once. Roads are numbered in order of first use, so a route of a thousand
/// roads becomes a few runs of consecutive numbers. A part of an edge is a road of its own, and a trip's end in mid-edge a place.
/// </summary>
internal sealed class RouteTable(RoadNetwork network, MapProjection projection)
{
    private readonly Dictionary<int, int> numberOfEdge = [];
    private readonly Dictionary<EdgePart, int> numberOfPart = [];
    private readonly Dictionary<Place, int> indexOfPlace = [];
    private readonly List<Place> places = [];
    private readonly PackedNumbers roads = new();
    private readonly PackedNumbers placePoints = new();
    private int roadCount;

    /// <summary>Each road's milliseconds and line.</summary>
    public string Roads => roads.ToString();

    public IEnumerable<string> PlaceIds => places.Select(place => place.Id);

    public IEnumerable<Position> PlacePositions => places.Select(place => place.Position);

    /// <summary>For each place, its name if it is a stop that has one; null if no place is.</summary>
    public IEnumerable<string?>? StopNames => network.StopCount == 0 ? null : places.Select(place => place.StopName);

    public string PlacePoints => placePoints.ToString();

    /// <summary>The index of a node among the places.</summary>
    public int AddPlace(string id)
    {
        int node = network.NodeOf(id);
        return AddPlace(new Place(id, network.PositionOf(node), network.StopNameOf(node)));
    }

    /// <summary>Writes a route: its first and last place, its number of runs, and each run's first road and length.</summary>
    public void AddRoute(IReadOnlyList<string> nodes, Skipped skipped, PackedNumbers output)
    {
        int[] edges = network.EdgesAlong(nodes);
        var runs = new List<(int First, int Count)>();
        for (int index = 0; index < edges.Length; index++)
        {
            var ofEdge = new Skipped(index == 0 ? skipped.AtStart : 0, index == edges.Length - 1 ? skipped.AtEnd : 0);
            int number = NumberOf(new EdgePart(edges[index], ofEdge));
            if (runs is [.., var last] && last.First + last.Count == number)
                runs[^1] = (last.First, last.Count + 1);
            else
                runs.Add((number, 1));
        }

        output.Add(skipped.AtStart > 0 ? AddPlaceOn(edges[0], skipped.AtStart) : AddPlace(nodes[0]));
        output.Add(skipped.AtEnd > 0 ? AddPlaceOn(edges[^1], 1 - skipped.AtEnd) : AddPlace(nodes[^1]));
        output.Add(runs.Count);
        foreach ((int first, int count) in runs)
        {
            output.Add(first);
            output.Add(count);
        }
    }

    /// <summary>A place in mid-edge is named after the nearer node, in brackets.</summary>
    private int AddPlaceOn(int edge, double share)
    {
        Road road = network.RoadAt(edge);
        Position exact = network.LineOf(edge).At(share);
        var rounded = new Position(Math.Round(exact.X, 6), Math.Round(exact.Y, 6));
        return AddPlace(new Place($"({network.IdOf(share <= 0.5 ? road.From : road.To)})", rounded, StopName: null));
    }

    private int AddPlace(Place place)
    {
        if (indexOfPlace.TryAdd(place, places.Count))
        {
            places.Add(place);
            placePoints.Add(projection.Project(place.Position));
        }

        return indexOfPlace[place];
    }

    private int NumberOf(EdgePart part)
    {
        bool isWhole = part.Skipped == default;
        if (isWhole ? numberOfEdge.TryGetValue(part.Edge, out int number) : numberOfPart.TryGetValue(part, out number))
            return number;

        roads.Add(part.Skipped.WeightAt(network.Graph.Duration, [part.Edge], 0));
        roads.AddLine(network.LineOf(part.Edge).Part(part.Skipped.AtStart, 1 - part.Skipped.AtEnd).ConvertAll(projection.Project));
        if (isWhole)
            numberOfEdge.Add(part.Edge, roadCount);
        else
            numberOfPart.Add(part, roadCount);
        roadCount++;
        return roadCount - 1;
    }

    private sealed record Place(string Id, Position Position, string? StopName);
}
