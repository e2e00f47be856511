using System.Globalization;
using System.Runtime.CompilerServices;
using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Networks.Stops;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Osm;

/// <summary>
/// Reads the roads first and then only their nodes, so that elements may come in any order and memory follows the roads kept.
/// </summary>
internal sealed class OsmReader
{
    private readonly ImportReport report;
    private readonly RoadRules rules;
    private readonly BarrierRules barriers;
    private readonly SiteRules sites;
    private readonly RestrictionRelations restrictions;
    private readonly WayMap map = new();
    private readonly Dictionary<long, int> vertexOf = [];
    private readonly List<long> ids = [];

    /// <summary>The sites that are drawn as ways, whose outlines wait for the nodes.</summary>
    private readonly List<(StopSite Site, int[] Vertices)> drawnSites = [];

    private OsmReader(string format, NetworkReadOptions options)
    {
        report = new ImportReport(format);
        rules = new RoadRules(options, report, "ways");
        barriers = new BarrierRules(options.Vehicle);
        restrictions = new RestrictionRelations(options.Vehicle, report.Turns);
        sites = new SiteRules(options.Vehicle, report);
    }

    public static NetworkImport Read(IOsmSource source, NetworkReadOptions options) => Draft(source, options).Finish();

    /// <summary>For a file with old versions, in which a road that was deleted or closed still seems open.</summary>
    public static InputException HistoryFile() => new(
        "this is an OpenStreetMap history file, with several versions of each element; "
        + "make a current map of it with: osmium time-filter FILE -o roads.osm.pbf");

    /// <summary>A method of its own, so that the map is gone when the network is built.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static NetworkDraft Draft(IOsmSource source, NetworkReadOptions options)
    {
        var reader = new OsmReader(source.Format, options);
        source.ReadWays(reader.AddWay, reader.restrictions.Add);
        source.ReadNodes(reader.vertexOf.ContainsKey, reader.AddNode);
        reader.AddDrawnSites();
        reader.map.Restrictions.AddRange(reader.restrictions.OnVertices(reader.vertexOf));
        reader.rules.Finish();
        reader.vertexOf.Clear();
        reader.vertexOf.TrimExcess();
        return reader.map.ToDraft(vertex => reader.ids[vertex].ToString(CultureInfo.InvariantCulture), options, reader.report);
    }

    private void AddWay(long id, Tags tags, List<long> nodes)
    {
        if (sites.KindOf(tags) is { } kind)
        {
            drawnSites.Add((new StopSite(FormattableString.Invariant($"w{id}"), kind, tags.Get("name"), []), VerticesOf(nodes)));
            if (tags.Get("highway") is "services" or "rest_area")
                return;
        }

        if (!tags.ContainsKey("highway"))
        {
            if (tags.Get("route") == "ferry")
                AddFerry(nodes);
        }
        else if (rules.UseOf(tags) is { } use)
        {
            map.Ways.Add(new Way(VerticesOf(nodes), use) { Id = id });
            foreach (string key in tags.Keys)
                report.Fields.Add(key, rules.Keys.Contains(key));
        }
        else if (rules.ClosureOf(tags) is { } cause)
        {
            map.Closures.Add(new Closure(VerticesOf(nodes), cause));
        }
    }

    private void AddFerry(List<long> nodes)
    {
        report.Drop("ways that are ferries, which need a timetable");
        map.Closures.Add(new Closure(VerticesOf(nodes), Closure.Ferry));
    }

    private void AddNode(long id, Position position, Tags tags)
    {
        Coordinates.RequireDegrees(position, "OpenStreetMap files hold WGS 84 degrees");
        if (tags.Count > 0 && sites.KindOf(tags) is { } kind)
            map.Sites.Add(new StopSite(FormattableString.Invariant($"n{id}"), kind, tags.Get("name"), [position]));
        if (!vertexOf.TryGetValue(id, out int vertex))
            return;

        map.Positions[vertex] = position;
        map.AddBarrier(vertex, barriers, tags);
    }

    private void AddDrawnSites()
    {
        foreach ((StopSite site, int[] vertices) in drawnSites)
        {
            Position[] outline = [.. vertices.Select(vertex => map.Positions[vertex]).Where(position => !double.IsNaN(position.X))];
            if (outline.Length > 0)
                map.Sites.Add(site with { Outline = outline });
        }
    }

    private int[] VerticesOf(List<long> nodes)
    {
        var vertices = new List<int>(nodes.Count);
        foreach (long id in nodes)
        {
            if (!vertexOf.TryGetValue(id, out int vertex))
            {
                vertex = ids.Count;
                vertexOf.Add(id, vertex);
                ids.Add(id);
                map.Positions.Add(WayMap.Missing);
            }

            if (vertices.Count == 0 || vertices[^1] != vertex)
                vertices.Add(vertex);
        }

        return [.. vertices];
    }
}
