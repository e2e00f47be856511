using System.Text.Json;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Files;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Trips;

/// <summary>
/// The delays of a day to simulate. Any fault refuses the whole file, since the day would otherwise look better than it is.
/// </summary>
internal sealed record DelayFile(IReadOnlyDictionary<string, TimeSpan> LateStarts, IReadOnlyList<SlowRoadEntry> SlowRoads)
{
    private const long MaxBytes = 256 * 1024 * 1024;

    private static readonly FieldNames Lists = new("lateStarts", "slowRoads");
    private static readonly FieldNames LateStartFields = new("tripId", "seconds");
    private static readonly FieldNames SlowRoadFields = new("from", "to", "start", "end", "extraSeconds");

    /// <exception cref="InputException">It names the file, the entry and the cause.</exception>
    public static DelayFile Read(string path, CancellationToken cancellation) => InputFile.Read(path, MaxBytes, Read, cancellation);

    /// <summary>Names the entries that can have no effect, since they are likely meant for other files.</summary>
    public IEnumerable<string> WarningsFor(TripTable trips, RoadNetwork network)
    {
        List<string> tripIds = [.. LateStarts.Keys.Except(trips.Trips.Select(trip => trip.Id))];
        if (tripIds.Count > 0)
        {
            string count = UserText.Count(tripIds.Count, "late start");
            yield return $"warning: {count} of no trip in the file, such as {UserText.Quote(tripIds[0])}.";
        }

        List<SlowRoadEntry> roads = [.. SlowRoads.Where(road => !IsEdge(road))];
        if (roads.Count > 0)
        {
            yield return $"warning: {UserText.Count(roads.Count, "slow road")} on no edge of the network, such as "
                + $"{UserText.Quote(roads[0].From)} to {UserText.Quote(roads[0].To)}.";
        }

        bool IsEdge(SlowRoadEntry road) =>
            network.TryFindNode(road.From, out int from)
            && network.TryFindNode(road.To, out int to)
            && network.TryFindEdge(from, to, out _);
    }

    private static DelayFile Read(InputFile file)
    {
        try
        {
            using Stream text = new InputText(file).OpenUtf8();
            using JsonDocument document = JsonDocument.Parse(text);
            return Read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new InputException($"line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}: not valid JSON.", error);
        }
    }

    private static DelayFile Read(JsonElement root)
    {
        var lists = new JsonElement[Lists.Count];
        if (root.ValueKind == JsonValueKind.Object)
            Lists.Pick(root, lists);
        bool isEmpty = root.ValueKind == JsonValueKind.Object && root.GetPropertyCount() == 0;
        if (!isEmpty && Array.TrueForAll(lists, list => list.ValueKind == JsonValueKind.Undefined))
            throw new InputException($"delays are an object with the lists lateStarts and slowRoads, not {JsonFields.Shown(root)}.");

        foreach ((string name, JsonElement value) in Lists.Others(root))
        {
            if (value.ValueKind == JsonValueKind.Array && Array.Exists(lists, JsonFields.IsAbsent))
                throw new InputException($"the list {UserText.Quote(name)} is not known; the lists are lateStarts and slowRoads.");
        }

        Dictionary<string, TimeSpan> lateStarts = [];
        ReadEach(lists[0], "lateStarts", LateStartFields, (fields, values) =>
        {
            string? tripId = fields.RequiredId(values[0], "tripId");
            if (!lateStarts.TryAdd(tripId ?? "", Seconds(fields, values[1], "seconds")))
                fields.Fail($"tripId {JsonFields.Shown(values[0])} has a late start already.");
        });

        List<SlowRoadEntry> slowRoads = [];
        ReadEach(lists[1], "slowRoads", SlowRoadFields, (fields, values) =>
        {
            var road = new SlowRoadEntry(
                fields.RequiredId(values[0], "from") ?? "",
                fields.RequiredId(values[1], "to") ?? "",
                fields.RequiredTime(values[2], "start"),
                fields.RequiredTime(values[3], "end"),
                Seconds(fields, values[4], "extraSeconds"));
            if (road.End < road.Start)
                fields.Fail("end is before start. Are they swapped?");
            slowRoads.Add(road);
        });
        return new DelayFile(lateStarts, slowRoads);
    }

    private static void ReadEach(JsonElement list, string name, FieldNames fieldNames, Action<JsonFields, JsonElement[]> read)
    {
        if (JsonFields.IsAbsent(list))
            return;
        if (list.ValueKind != JsonValueKind.Array)
            throw new InputException($"{name} must be a list, not {JsonFields.Shown(list)}.");

        var fields = new JsonFields(readOtherTime: null);
        var values = new JsonElement[fieldNames.Count];
        foreach ((int index, JsonElement entry) in list.EnumerateArray().Index())
        {
            if (entry.ValueKind != JsonValueKind.Object)
                throw new InputException($"{name}[{index}] must be an object, not {JsonFields.Shown(entry)}.");
            fieldNames.Pick(entry, values);
            read(fields, values);
            if (fields.TakeFault() is { } fault)
                throw new InputException($"{name}[{index}]: {fault}");
        }
    }

    private static TimeSpan Seconds(JsonFields fields, JsonElement value, string name)
    {
        double? seconds = fields.DriverSeconds(value, name);
        if (seconds is null)
            fields.Fail($"{name} is missing.");
        return TimeSpan.FromMilliseconds(Math.Round(1000 * (seconds ?? 0)));
    }
}

internal sealed record SlowRoadEntry(string From, string To, DateTimeOffset Start, DateTimeOffset End, TimeSpan Extra);
