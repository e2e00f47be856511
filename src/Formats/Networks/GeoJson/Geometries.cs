using System.Text.Json;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.GeoJson;

/// <summary>The positions in a GeoJSON geometry. Whatever is no longitude and latitude throws, with its cause.</summary>
internal static class Geometries
{
    private const string Advice = "convert the file with: ogr2ogr -t_srs EPSG:4326 converted.geojson FILE";

    /// <summary>In capitals, such as LINESTRING.</summary>
    public static string TypeOf(JsonElement geometry) => GeoJsonFeatures.Member(geometry, "type").ToString().Trim().ToUpperInvariant();

    public static JsonElement.ArrayEnumerator Items(JsonElement list) => list.ValueKind == JsonValueKind.Array
        ? list.EnumerateArray()
        : throw new InputException("its coordinates are not lists such as [[8.1, 50.2], [8.2, 50.3]].");

    public static Position PositionOf(JsonElement point) => point.ValueKind == JsonValueKind.Array && point.GetArrayLength() >= 2
        ? Coordinates.RequireDegrees(new Position(NumberOf(point[0]), NumberOf(point[1])), Advice)
        : throw new InputException($"{UserText.Quote(point.ToString())} is not a point such as [8.1, 50.2].");

    public static Position[] ShapeOf(JsonElement points) => [.. Items(points).Select(PositionOf)];

    /// <summary>The points of each part of a site. A polygon's first ring is its outline.</summary>
    public static Position[][] OutlinesOf(JsonElement geometry) => TypeOf(geometry) == "GEOMETRYCOLLECTION"
        ? [.. Items(GeoJsonFeatures.Member(geometry, "geometries")).SelectMany(OutlinesOf)]
        : [.. OutlinesOf(TypeOf(geometry), GeoJsonFeatures.Member(geometry, "coordinates")).Where(outline => outline.Length > 0)];

    private static IEnumerable<Position[]> OutlinesOf(string type, JsonElement coordinates) => type switch
    {
        "POINT" => [[PositionOf(coordinates)]],
        "LINESTRING" => [ShapeOf(coordinates)],
        "POLYGON" => Items(coordinates).Take(1).Select(ShapeOf),
        "MULTIPOINT" or "MULTILINESTRING" or "MULTIPOLYGON" =>
            Items(coordinates).SelectMany(part => OutlinesOf(type["MULTI".Length..], part)),
        _ => [],
    };

    private static double NumberOf(JsonElement value) =>
        (value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number))
        || NumberReader.TryParse(value.ToString(), out number)
            ? number
            : throw new InputException($"the coordinate {UserText.Quote(value.ToString())} is not a number.");
}
