using System.Text.Json;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Networks.Stops;
using VppWorker.Solver.Networks;
using static VppWorker.Formats.Networks.GeoJson.Geometries;

namespace VppWorker.Formats.Networks.GeoJson;

/// <summary>GeoJSON lines, joined where they share a vertex.</summary>
internal sealed class GeoJsonReader
{
    private readonly ImportReport report = new("GeoJSON");
    private readonly LineMap lines = new();
    private readonly RoadRules rules;
    private readonly BarrierRules barriers;
    private readonly ExportedRoads roads;
    private readonly SiteRules sites;

    // What a line without a class is depends on whether any later one has one.
    private readonly List<(Position[][] Shapes, Tags Tags)> waiting = [];

    private GeoJsonReader(NetworkReadOptions options)
    {
        rules = new RoadRules(options, report, "lines");
        roads = new ExportedRoads(rules, options.Vehicle, report, "lines");
        barriers = new BarrierRules(options.Vehicle);
        sites = new SiteRules(options.Vehicle, report);
    }

    public static NetworkImport Read(InputText text, NetworkReadOptions options)
    {
        var reader = new GeoJsonReader(options);
        using (Stream content = text.OpenUtf8())
            new GeoJsonFeatures(content, reader.AddFeature).Read();
        reader.waiting.ForEach(road => reader.AddRoad(road.Shapes, road.Tags));
        reader.waiting.Clear();
        reader.roads.Finish();

        // Lines with OpenStreetMap's classes come from its data, where roads that do not share a vertex do not meet.
        double joinDistance = options.JoinDistance ?? (reader.rules.FileHasClasses ? 0 : GapJoiner.SuggestDistance(reader.lines.Map));
        reader.lines.DivideLongSegments();
        if (joinDistance > 0 && GapJoiner.Join(reader.lines, joinDistance) is { } joined)
            reader.report.Notices.Add(joined);
        return reader.lines.Map.ToDraft(reader.lines.IdOf, options, reader.report).Finish();
    }

    private void AddFeature(JsonElement geometry, Tags tags)
    {
        JsonElement coordinates = GeoJsonFeatures.Member(geometry, "coordinates");
        if (sites.KindOf(tags) is { } kind && OutlinesOf(geometry) is [_, ..] outlines)
        {
            foreach (Position[] outline in outlines)
                lines.Map.Sites.Add(new StopSite(LineMap.NameOf(outline[0]), kind, tags.Get("name"), outline));
            return;
        }

        switch (TypeOf(geometry))
        {
            case "LINESTRING":
                AddLines([coordinates], tags);
                break;
            case "MULTILINESTRING":
                AddLines([.. Items(coordinates)], tags);
                break;
            case "GEOMETRYCOLLECTION":
                foreach (JsonElement part in Items(GeoJsonFeatures.Member(geometry, "geometries")))
                    AddFeature(part, tags);
                break;
            case "POINT" when barriers.AccessAt(tags) != Access.Open:
                lines.Map.AddBarrier(lines.VertexAt(PositionOf(coordinates)), barriers, tags);
                break;
            default:
                report.Drop("features that are not lines");
                break;
        }
    }

    private void AddLines(JsonElement[] parts, Tags tags)
    {
        Position[][] shapes = Array.ConvertAll(parts, ShapeOf);
        rules.FileHasClasses |= ExportedRoads.HasClass(tags);
        roads.IsFromOsm |= ExportedRoads.ShowsOsm(tags);
        if (rules.FileHasClasses)
            AddRoad(shapes, tags);
        else
            waiting.Add((shapes, tags.Copy()));
    }

    private void AddRoad(Position[][] shapes, Tags tags)
    {
        bool namesNodes = shapes.Length == 1 && tags.ContainsKey("u") && tags.ContainsKey("v");
        if (roads.UseOf(tags, isDirected: false, namesNodes ? ["u", "v", "from", "to"] : []) is not { } use)
            return;
        foreach (Position[] shape in shapes)
        {
            int[] vertices = Array.ConvertAll(shape, lines.VertexAt);
            vertices = [.. vertices.Where((vertex, i) => i == 0 || vertex != vertices[i - 1])];
            if (vertices.Length < 2)
            {
                report.Drop("lines without length");
                continue;
            }

            lines.Map.Ways.Add(new Way(vertices, use));

            // OSMnx names an edge's nodes u and v, and in an undirected graph says by from and to which way it is drawn.
            if (namesNodes && tags.Get("u") is { } u && tags.Get("v") is { } v)
            {
                bool isReversed = tags.Get("from") == v;
                lines.Name(vertices[0], isReversed ? v : u);
                lines.Name(vertices[^1], isReversed ? u : v);
            }
        }
    }
}
