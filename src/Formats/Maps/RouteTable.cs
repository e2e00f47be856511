using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Maps;

/// <summary>
/// The roads and places that a plan names, each stored once. Roads are numbered in order of first use, so a route of a thousand
/// roads becomes a few runs of consecutive numbers.
/// </summary>
internal sealed class RouteTable(RoadNetwork network, MapProjection projection)
{
    private readonly Dictionary<(int From, int To), int> numberOfRoad = [];
    private readonly OrderedDictionary<int, string> places = [];
    private readonly PackedNumbers roads = new();
    private readonly PackedNumbers placePoints = new();

    /// <summary>Each road's milliseconds and line.</summary>
    public string Roads => roads.ToString();

    public IEnumerable<string> PlaceIds => places.Values;

    /// <summary>For each place, its name if it is a stop that has one; null if no place is.</summary>
    public IEnumerable<string?>? StopNames => network.StopCount == 0 ? null : places.Keys.Select(network.StopNameOf);

    public string PlacePoints => placePoints.ToString();

    /// <summary>The index of a node among the places.</summary>
    public int AddPlace(string id)
    {
        int node = network.NodeOf(id);
        if (places.TryAdd(node, id, out int index))
            placePoints.Add(projection.Project(network.PositionOf(node)));
        return index;
    }

    /// <summary>Writes a route: its first and last place, its number of runs, and each run's first road and length.</summary>
    public void AddRoute(IReadOnlyList<string> nodes, PackedNumbers output)
    {
        var runs = new List<(int First, int Count)>();
        foreach (int number in network.RoadsAlong(nodes).Select(NumberOf))
        {
            if (runs is [.., var last] && last.First + last.Count == number)
                runs[^1] = (last.First, last.Count + 1);
            else
                runs.Add((number, 1));
        }

        output.Add(AddPlace(nodes[0]));
        output.Add(AddPlace(nodes[^1]));
        output.Add(runs.Count);
        foreach ((int first, int count) in runs)
        {
            output.Add(first);
            output.Add(count);
        }
    }

    private int NumberOf(Road road)
    {
        if (numberOfRoad.TryGetValue((road.From, road.To), out int number))
            return number;

        roads.Add((long)Math.Round(road.DurationSeconds * 1000));
        roads.AddLine(network.ShapeFrom(road.From, [road]).ConvertAll(projection.Project));
        return numberOfRoad[(road.From, road.To)] = numberOfRoad.Count;
    }
}
