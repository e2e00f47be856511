using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Networks.Stops;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.GraphMl;

/// <summary>GraphML as OSMnx writes it: one pass for the nodes and the coordinate system, and one for the edges.</summary>
internal sealed class GraphMlReader
{
    private const string Advice = "save the graph before projecting it, or name its crs";

    private readonly ImportReport report = new("GraphML");
    private readonly Dictionary<string, (Position At, bool IsBarrier)> nodes = new(StringComparer.Ordinal);
    private readonly RoadRules rules;
    private readonly BarrierRules barriers;
    private readonly ExportedRoads roads;
    private readonly SiteRules sites;
    private readonly Dictionary<string, string?> stops = new(StringComparer.Ordinal);
    private CoordinateSystem system;

    // A projected graph may keep each node's degrees beside its metres, while its shapes are in metres only.
    private bool shapesAreProjected;

    private GraphMlReader(NetworkReadOptions options)
    {
        rules = new RoadRules(options, report, "edges");
        roads = new ExportedRoads(rules, options.Vehicle, report, "edges");
        barriers = new BarrierRules(options.Vehicle);
        sites = new SiteRules(options.Vehicle, report);
    }

    public static NetworkImport Read(InputText text, NetworkReadOptions options)
    {
        var reader = new GraphMlReader(options);
        GraphMlDocument document = XmlFile.Read(text, xml => new GraphMlDocument(xml).Read(reader.AddNode, null));
        reader.ChooseCoordinates(document.Graph.Get("crs"));
        reader.rules.FileHasClasses = document.HasAttribute("highway");
        reader.roads.IsFromOsm = document.HasAttribute("highway") || document.HasAttribute("osmid");
        var draft = new NetworkDraft(reader.system, options, reader.report);
        foreach ((string id, string? name) in reader.stops)
            draft.MarkStop(id, name);
        XmlFile.Read(text, xml => new GraphMlDocument(xml)
            .Read(null, (from, to, isDirected, tags) => reader.AddEdge(draft, from, to, isDirected, tags)));
        reader.roads.Finish();
        return draft.Finish();
    }

    private static Position? PositionIn(Tags tags, string x, string y) =>
        tags.Get(x) is { } east && tags.Get(y) is { } north ? new Position(XmlFile.Number(x, east), XmlFile.Number(y, north)) : null;

    private void AddNode(string id, Tags tags)
    {
        Position? plain = PositionIn(tags, "x", "y"), degrees = PositionIn(tags, "lon", "lat") ?? PositionIn(tags, "longitude", "latitude");
        shapesAreProjected |= plain is { } metres && degrees is not null && (Math.Abs(metres.X) > 180 || Math.Abs(metres.Y) > 90);
        Position at = degrees ?? plain ?? throw new InputException($"node {UserText.Quote(id)} has neither x and y nor lon and lat.");
        nodes[id] = (at, barriers.Blocks(tags));
        if (sites.KindOf(tags) is not null)
            stops[id] = tags.Get("name");
    }

    private void ChooseCoordinates(string? crs)
    {
        bool isProjected = crs is not null && !shapesAreProjected && !Coordinates.NamesDegrees(crs)
            && nodes.Values.Any(node => Math.Abs(node.At.X) > 180 || Math.Abs(node.At.Y) > 90);
        system = isProjected ? CoordinateSystem.Planar : CoordinateSystem.Geographic;
        if (isProjected)
        {
            report.Warnings.Add(
                $"the graph has projected coordinates ({UserText.Quote(crs)}) and is read as planar, so trips must name nodes.");
        }

        if (shapesAreProjected)
            report.Notices.Add("the graph is projected: its nodes' lon and lat were used, and its edges' shapes left out.");
    }

    private void AddEdge(NetworkDraft draft, string fromId, string toId, bool isDirected, Tags tags)
    {
        // An undirected OSMnx graph keeps the driving direction in attributes of its own.
        if (!isDirected && tags.Get("from") == toId && tags.Get("to") == fromId)
            (fromId, toId) = (toId, fromId);
        if (!nodes.TryGetValue(fromId, out (Position At, bool IsBarrier) from)
            || !nodes.TryGetValue(toId, out (Position At, bool IsBarrier) to))
        {
            report.Drop("edges whose nodes are not in the file");
            return;
        }

        if (from.IsBarrier || to.IsBarrier)
        {
            report.Drop("edges at a barrier that the vehicle cannot pass");
            return;
        }

        if (roads.UseOf(tags, isDirected, "length", "geometry", "from", "to") is not { } use)
            return;

        Position start = Checked(from.At), end = Checked(to.At);
        Position[] bends = shapesAreProjected ? [] : LineText.ReadBends(tags.Get("geometry"), start, end, system);
        double metres = tags.Get(
            "length") is { } length ? XmlFile.Number("length", length) : Coordinates.LengthOf([start, .. bends, end], system);
        if (use.Forward is { } forward)
            draft.Add(fromId, start, toId, end, forward.Over(metres, bends), forward);
        if (use.Backward is { } backward && !isDirected)
            draft.Add(toId, end, fromId, start, backward.Over(metres, Enumerable.Reverse(bends).ToArray()), backward);
    }

    private Position Checked(Position at) => system == CoordinateSystem.Planar ? at : Coordinates.RequireDegrees(at, Advice);
}
