using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Plans;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Maps;

/// <summary>Writes a plan as GeoJSON: a line for each trip, then one for each platoon, then a point for each wait at a stop.</summary>
internal static class GeoJsonWriter
{
    /// <summary>GeoJSON is in degrees unless told otherwise. GDAL, and so QGIS, reads this as metres on a plane.</summary>
    private const string PlanarSystem = """LOCAL_CS["Planar network",UNIT["metre",1],AXIS["Easting",EAST],AXIS["Northing",NORTH]]""";

    private const int FlushBytes = 64 * 1024;

    public static void Write(Stream output, PlanDocument plan, RoadNetwork network)
    {
        using var json = new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = ContractJson.Options.Encoder });
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        if (network.Coordinates == CoordinateSystem.Planar)
            WriteMember(json, "crs", new { Type = "name", Properties = new { Name = PlanarSystem } });
        json.WriteString("planId", plan.PlanId);

        json.WriteStartArray("features");
        foreach (PlannedTripDocument trip in plan.Trips)
            WriteFeature(json, PropertiesOf(trip), ShapeOf(trip.Nodes, trip.SkippedAtStart, trip.SkippedAtEnd), network);
        foreach (PlatoonDocument platoon in plan.Platoons)
            WriteFeature(json, PropertiesOf(platoon, network), ShapeOf(platoon.Nodes, 0, 0), network);
        foreach (PlannedTripDocument trip in plan.Trips)
        {
            foreach (WaitDocument wait in trip.Waits)
                WriteWait(json, trip, wait, network);
        }

        json.WriteEndArray();
        json.WriteEndObject();

        List<Position>? ShapeOf(IReadOnlyList<string> nodes, double skippedAtStart, double skippedAtEnd) =>
            network.HasRoute(nodes) ? [.. network.ShapeAlong(nodes, skippedAtStart, skippedAtEnd)] : null;
    }

    private static object PropertiesOf(PlannedTripDocument trip) => new
    {
        Kind = "trip",
        trip.TripId,
        trip.VehicleId,
        trip.FleetId,
        From = trip.Nodes[0],
        To = trip.Nodes[^1],
        trip.Departure,
        trip.Arrival,
        trip.Cost,
        trip.Share,
        trip.SoloCost,
        trip.TimeCost,
        MoneyFuel = trip.MoneySaved?.Fuel,
        MoneyTime = trip.MoneySaved?.Time,
        MoneyNet = trip.MoneySaved?.Net,
        trip.WaitSeconds,
        trip.WaitReason,
        BreakSeconds = SecondsAtStops(trip, WaitReasons.Break),
        RestSeconds = SecondsAtStops(trip, WaitReasons.Rest),
        PlatoonWaitSeconds = SecondsAtStops(trip, WaitReasons.Platoon),
        trip.DistanceMetres,
        trip.FollowerMetres,
    };

    private static object PropertiesOf(PlatoonDocument platoon, RoadNetwork network) => new
    {
        Kind = "platoon",
        platoon.PlatoonId,
        From = platoon.Nodes[0],
        To = platoon.Nodes[^1],
        platoon.Start,
        platoon.End,
        Size = platoon.Members.Count,
        Leader = platoon.Members[0].TripId,
        Members = platoon.Members.Select(member => member.TripId),
        DistanceMetres = network.HasRoute(platoon.Nodes)
            ? Math.Round(network.RoadsAlong(platoon.Nodes).Sum(road => road.LengthMetres), 3)
            : (double?)null,
    };

    private static double SecondsAtStops(PlannedTripDocument trip, string reason) =>
        Math.Round(trip.Waits.Where(wait => wait.Reason == reason).Sum(wait => wait.Seconds), 3);

    private static void WriteWait(Utf8JsonWriter json, PlannedTripDocument trip, WaitDocument wait, RoadNetwork network)
    {
        string id = trip.Nodes[wait.RouteIndex];
        object properties = new { Kind = "wait", trip.TripId, Node = id, wait.StopName, wait.Reason, wait.Start, wait.End, wait.Seconds };
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        WriteMember(json, "properties", properties);
        if (network.TryFindNode(id, out int node))
        {
            json.WriteStartObject("geometry");
            json.WriteString("type", "Point");
            json.WritePropertyName("coordinates");
            WritePosition(json, network.PositionOf(node));
            json.WriteEndObject();
        }
        else
        {
            json.WriteNull("geometry");
        }

        EndFeature(json);
    }

    private static void WriteFeature(Utf8JsonWriter json, object properties, List<Position>? line, RoadNetwork network)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        WriteMember(json, "properties", properties);
        if (line is not null)
            WriteGeometry(json, line, network.Coordinates);
        else
            json.WriteNull("geometry");
        EndFeature(json);
    }

    private static void EndFeature(Utf8JsonWriter json)
    {
        json.WriteEndObject();
        if (json.BytesPending > FlushBytes)
            json.Flush();
    }

    private static void WriteGeometry(Utf8JsonWriter json, List<Position> line, CoordinateSystem system)
    {
        List<List<Position>> parts = system == CoordinateSystem.Geographic ? Antimeridian.Cut(line) : [line];
        bool several = parts.Count > 1;
        json.WriteStartObject("geometry");
        json.WriteString("type", several ? "MultiLineString" : "LineString");
        json.WritePropertyName("coordinates");
        if (several)
            json.WriteStartArray();
        foreach (List<Position> part in parts)
            WriteLine(json, part);
        if (several)
            json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteLine(Utf8JsonWriter json, List<Position> line)
    {
        json.WriteStartArray();
        foreach (Position position in line)
            WritePosition(json, position);
        json.WriteEndArray();
    }

    private static void WritePosition(Utf8JsonWriter json, Position position)
    {
        json.WriteStartArray();
        json.WriteNumberValue(Math.Round(position.X, 7));
        json.WriteNumberValue(Math.Round(position.Y, 7));
        json.WriteEndArray();
    }

    private static void WriteMember(Utf8JsonWriter json, string name, object value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(JsonSerializer.SerializeToUtf8Bytes(value, ContractJson.Options), skipInputValidation: true);
    }
}
