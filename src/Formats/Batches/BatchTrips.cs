using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;

namespace VppWorker.Formats.Batches;

/// <summary>Reads the <c>trips</c> and <c>cancel</c> lists of one batch. A bad entry is rejected and the rest go on.</summary>
internal sealed class BatchTrips(JsonFields fields, bool findsSlips)
{
    private static readonly FieldNames TripFields = new(
        "tripId", "vehicleId", "origin", "destination", "earliestDeparture", "latestArrival", "notDeparted",
        "fleetId", "driver", "canLead", "canFollow", "sequence", "loadingSeconds", "loading_s", "unloadingSeconds", "unloading_s");

    private static readonly FieldNames PlaceFields = new("node", "lon", "lat");

    // A trip file has a column for each part of a place. A trip may have them as fields.
    private static readonly FieldNames OriginColumns = new("origin_node", "origin_lon", "origin_lat");
    private static readonly FieldNames DestinationColumns = new("destination_node", "destination_lon", "destination_lat");

    private readonly List<RejectedTripDocument> rejected = [];

    public static IEnumerable<string> ColumnNames => [.. OriginColumns.Names, .. DestinationColumns.Names, .. BatchDriver.Columns.Names];

    public IReadOnlyList<RejectedTripDocument> Rejected => rejected;

    public List<TripRequest> ReadTrips(JsonElement list, bool notDeparted)
    {
        if (JsonFields.IsAbsent(list))
            return [];

        var trips = new List<TripRequest>(list.GetArrayLength());
        var ids = new HashSet<string>(trips.Capacity);
        int index = 0;
        foreach (JsonElement entry in list.EnumerateArray())
        {
            TripRequest? trip = ReadTrip(entry, index, notDeparted);
            if (trip is not null && ids.Add(trip.TripId))
            {
                trips.Add(trip);
            }
            else if (trip is not null)
            {
                string message =
                    $"trips[{index}]: tripId '{trip.TripId}' is already taken by an earlier trip of the batch. Give each trip its own id.";
                rejected.Add(new RejectedTripDocument(trip.TripId, RejectionCodes.DuplicateTrip, message));
            }

            index++;
        }

        return trips;
    }

    public List<string> ReadCancellations(JsonElement list)
    {
        if (JsonFields.IsAbsent(list))
            return [];

        List<string> ids = [];
        int index = 0;
        foreach (JsonElement entry in list.EnumerateArray())
        {
            if (fields.RequiredId(entry, "The id") is { } id)
            {
                ids.Add(id);
            }
            else
            {
                string place = $"cancel[{index}]";
                rejected.Add(new RejectedTripDocument(place, RejectionCodes.Invalid, $"{place}: {fields.TakeFault()}"));
            }

            index++;
        }

        return [.. ids.Distinct()];
    }

    /// <summary>A trip without a usable id is named by its place in the list.</summary>
    private TripRequest? ReadTrip(JsonElement entry, int index, bool notDeparted)
    {
        var values = new JsonElement[TripFields.Count];
        bool hasUnknownFields = entry.ValueKind == JsonValueKind.Object && TripFields.Pick(entry, values);
        JsonElement? columns = hasUnknownFields ? entry : null;
        if (entry.ValueKind != JsonValueKind.Object)
            fields.Fail($"A trip must be an object, not {JsonFields.Shown(entry)}.");

        string id = fields.RequiredId(values[0], "tripId") ?? $"trips[{index}]";
        var trip = new TripRequest
        {
            TripId = id,
            VehicleId = fields.OptionalId(values[1], "vehicleId"),
            Origin = ReadPlace(values[2], "origin", "origin.node", columns, OriginColumns),
            Destination = ReadPlace(values[3], "destination", "destination.node", columns, DestinationColumns),
            EarliestDeparture = fields.Time(values[4], "earliestDeparture"),
            LatestArrival = fields.Time(values[5], "latestArrival"),
            NotDeparted = fields.Flag(values[6], "notDeparted") || notDeparted,
            FleetId = fields.OptionalId(values[7], "fleetId"),
            Driver = BatchDriver.Read(fields, values[8], columns, findsSlips),
            CanLead = fields.OptionalFlag(values[9], "canLead"),
            CanFollow = fields.OptionalFlag(values[10], "canFollow"),
            UnloadingSeconds = findsSlips
                ? fields.DriverSeconds(values[14], "unloadingSeconds") ?? fields.DriverSeconds(values[15], "unloading_s")
                : null,
        };

        // Without a vehicle there is no tour, and such fields may mean something else.
        if (trip.VehicleId is not null && findsSlips)
        {
            trip = trip with
            {
                Sequence = fields.WholeNumber(values[11], "sequence"),
                LoadingSeconds = fields.DriverSeconds(values[12], "loadingSeconds") ?? fields.DriverSeconds(values[13], "loading_s"),
            };
        }

        if (trip.LatestArrival < trip.EarliestDeparture)
        {
            fields.Fail(
                $"latestArrival {JsonFields.Shown(values[5])} is before earliestDeparture {JsonFields.Shown(values[4])}. "
                + "Are they swapped?");
        }

        if (hasUnknownFields && findsSlips)
        {
            RefuseSlip(entry, "earliestDeparture", values[4]);
            RefuseSlip(entry, "latestArrival", values[5]);
        }

        if (fields.TakeFault() is not { } fault)
            return trip;

        rejected.Add(new RejectedTripDocument(id, RejectionCodes.Invalid, $"trips[{index}]: {fault}"));
        return null;
    }

    /// <summary>A time that is left out has a default, so a misspelt one would send the vehicle off at the wrong time.</summary>
    private void RefuseSlip(JsonElement trip, string field, JsonElement value)
    {
        if (!JsonFields.IsAbsent(value))
            return;

        foreach ((string name, _) in TripFields.Others(trip))
        {
            if (FieldNames.IsSlipFor(name, field, edits: 2) || FieldNames.IsSlipFor(name, $"{field}Time", edits: 2))
                fields.Fail($"The field \"{name}\" is not known. Write it as {field}.");
        }
    }

    private Location ReadPlace(JsonElement place, string name, string nodeName, JsonElement? columns, FieldNames columnNames)
    {
        Span<JsonElement> values = [default, default, default];
        if (place.ValueKind == JsonValueKind.Object)
            PlaceFields.Pick(place, values);
        else if (columns is { } trip)
            columnNames.Pick(trip, values);
        if (fields.OptionalId(values[0], nodeName) is { } node)
            return new Location { Node = node };

        var location = new Location { Lon = fields.Degrees(values[1], name, "lon"), Lat = fields.Degrees(values[2], name, "lat") };
        if (location.Lon is null || location.Lat is null)
        {
            string found = JsonFields.IsAbsent(place) ? "is missing" : $"is {JsonFields.Shown(place)}";
            fields.Fail($$"""{{name}} {{found}}. Write it as {"node": "4"} or as {"lon": 9.99, "lat": 53.55}.""");
        }

        return location;
    }
}
