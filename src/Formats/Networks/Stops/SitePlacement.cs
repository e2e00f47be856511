using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.GeoJson;
using VppWorker.Formats.Networks.Rules;
using Position = VppWorker.Solver.Networks.Position;

namespace VppWorker.Formats.Networks.Stops;

/// <summary>
/// Puts each of a map's parking sites on the road that serves it: on a lane inside it, or else on the nearest fit road. Lanes and
/// carriageways are one-way, so the stop then serves only the direction that the site does.
/// </summary>
internal sealed class SitePlacement
{
    /// <summary>A site's slip roads end within this distance of it.</summary>
    private const double NeighbourhoodMetres = 1000;

    /// <summary>A site farther than this from every road is served by one that the map, or the profile, leaves out.</summary>
    private const double ReachMetres = 150;

    /// <summary>A vertex this near to where a stop belongs stands for it. Otherwise the road gets a new one.</summary>
    private const double NearVertexMetres = 250;

    private readonly WayMap map;
    private readonly List<Way> ways;
    private readonly Dictionary<int, string?> stops = [];

    private SitePlacement(WayMap map, List<Way> ways)
    {
        this.map = map;
        this.ways = ways;
    }

    /// <summary>Returns the vertices that are stops, with their names. Some of the ways get a new vertex.</summary>
    public static Dictionary<int, string?> Place(WayMap map, List<Way> ways, ImportReport report)
    {
        var placement = new SitePlacement(map, ways);

        // Truck parking comes first: it shows where in a rest area the trucks stand.
        StopSite[] sites = [.. map.Sites.OrderBy(site => site.Kind).ThenBy(site => !site.IsArea)];
        List<int>[] nearWays = placement.WaysNear(sites);
        for (int i = 0; i < sites.Length; i++)
        {
            var access = new SiteAccess(map, nearWays[i].Select(way => ways[way]));
            if (!placement.PlaceInside(sites[i], nearWays[i], access) && !placement.PlaceBeside(sites[i], nearWays[i], access))
                report.Drop("rest areas and truck parks that no road for the vehicle leads to");
        }

        return placement.stops;
    }

    /// <summary>How much farther away than a motorway beside a rest area a road counts, as the one that serves a site.</summary>
    private static double Handicap(RoadClass road, SiteKind kind) => road.Name switch
    {
        _ when road.GivesAccess => 0.5,

        // A truck park may lie just behind a motorway's fence, and a village street just behind a rest area's.
        "motorway" => kind == SiteKind.RestArea ? 1 : 3,
        "trunk" or "primary" or "" => 1,
        "secondary" or "tertiary" => 1.5,
        _ => kind == SiteKind.RestArea ? 3 : 1,
    };

    private List<int>[] WaysNear(StopSite[] sites)
    {
        List<int>[] near = Array.ConvertAll(sites, _ => new List<int>());
        var tree = new STRtree<List<int>>();
        for (int i = 0; i < sites.Length; i++)
            tree.Insert(new LocalPlane(sites[i].Centre).Surroundings(sites[i].RadiusMetres + NeighbourhoodMetres)[0], near[i]);

        for (int way = 0; way < ways.Count; way++)
        {
            var bounds = new Envelope();
            foreach (int vertex in ways[way].Vertices)
                bounds.ExpandToInclude(map.Positions[vertex].X, map.Positions[vertex].Y);
            foreach (List<int> ofSite in tree.Query(bounds))
                ofSite.Add(way);
        }

        return near;
    }

    /// <summary>One stop for each entrance of a rest area, which may span both sides of a motorway. False if no lane runs inside.</summary>
    private bool PlaceInside(StopSite site, List<int> nearWays, SiteAccess access)
    {
        if (!site.IsArea)
            return false;

        var plane = new LocalPlane(site.Centre);
        Coordinate[] ring = Array.ConvertAll(site.Outline, plane.Of);
        int[] inside =
        [
            .. nearWays.SelectMany(way => ways[way].Vertices).Distinct()
                .Where(vertex => access.DetourTo(vertex) > 0 && PointLocation.IsInRing(plane.Of(map.Positions[vertex]), ring))
                .OrderBy(vertex => !stops.ContainsKey(vertex))
                .ThenBy(vertex => access.DetourTo(vertex) + plane.Of(map.Positions[vertex]).Distance(new Coordinate(0, 0))),
        ];
        foreach (int vertex in site.Kind == SiteKind.RestArea ? inside.DistinctBy(access.EntranceOf) : inside.Take(1))
            Mark(vertex, site);
        return inside.Length > 0;
    }

    private bool PlaceBeside(StopSite site, List<int> nearWays, SiteAccess access)
    {
        var plane = new LocalPlane(site.Centre);
        double reach = site.RadiusMetres + ReachMetres;
        List<NearestPoint> points = [];
        foreach (int way in nearWays)
        {
            int[] vertices = ways[way].Vertices;
            for (int i = 0; i + 1 < vertices.Length; i++)
            {
                (double share, double metres) = plane.NearestOn(map.Positions[vertices[i]], map.Positions[vertices[i + 1]]);
                if (metres <= reach && access.DetourTo(vertices[i]) is not null && access.DetourTo(vertices[i + 1]) is not null)
                    points.Add(new NearestPoint(new Segment(way, i, vertices[i], vertices[i + 1]), share, metres));
            }
        }

        if (points.MinBy(point => point.Metres * Handicap(ways[point.Segment.Way].Use.Class, site.Kind)) is not { } best)
            return false;
        Mark(VertexFor(best, site), site);
        return true;
    }

    private int VertexFor(NearestPoint point, StopSite site)
    {
        (int way, int index, int a, int b) = point.Segment;
        if (Math.Min(point.Share, 1 - point.Share) * map.MetresBetween(a, b) <= NearVertexMetres)
            return point.Share < 0.5 ? a : b;

        Position position = LineMap.Between(map.Positions[a], map.Positions[b], point.Share);
        int vertex = map.AddVertex(new Position(Math.Round(position.X, 7), Math.Round(position.Y, 7)), $"stop-{site.Id}");
        int[] vertices = ways[way].Vertices;
        ways[way] = ways[way] with { Vertices = [.. vertices[..(index + 1)], vertex, .. vertices[(index + 1)..]] };
        return vertex;
    }

    private void Mark(int vertex, StopSite site) => stops[vertex] = stops.GetValueOrDefault(vertex) ?? UserText.Label(site.Name);
}
