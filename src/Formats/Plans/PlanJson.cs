using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using VppWorker.Contracts.Plans;

namespace VppWorker.Formats.Plans;

/// <summary>
/// Writes a plan with one trip, platoon or rejection a line. It names each field itself because the serializer is slow to start, even with
/// generated metadata and compiled ahead of time: it adds about 40 ms to a small <c>vpp plan</c> of 250 ms. A test fills every property
/// of the document by reflection, and fails unless this writer and the serializer agree.
/// </summary>
internal static class PlanJson
{
    public static void Write(Stream stream, PlanDocument plan)
    {
        var line = new ArrayBufferWriter<byte>(1 << 12);
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };
        using var json = new Utf8JsonWriter(line, options);
        json.WriteStartObject();
        WriteHead(json, plan);
        EndLine();
        WriteLines("trips"u8, plan.Trips, WriteTrip);
        WriteLines("platoons"u8, plan.Platoons, WritePlatoon);
        WriteLines("rejected"u8, plan.Rejected, WriteRejection);
        stream.Write("}\n"u8);

        void WriteLines<T>(ReadOnlySpan<byte> name, IReadOnlyList<T> items, Action<Utf8JsonWriter, T> write)
        {
            stream.Write([.. ",\n\""u8, .. name, .. "\":["u8]);
            for (int i = 0; i < items.Count; i++)
            {
                stream.Write(i == 0 ? "\n"u8 : ",\n"u8);
                json.WriteStartObject();
                write(json, items[i]);
                json.WriteEndObject();
                EndLine();
            }

            stream.Write(items.Count == 0 ? "]"u8 : "\n]"u8);
        }

        void EndLine()
        {
            json.Flush();
            stream.Write(line.WrittenSpan);
            line.ResetWrittenCount();
            json.Reset();
        }
    }

    private static void WriteHead(Utf8JsonWriter json, PlanDocument plan)
    {
        json.WriteString("planId"u8, plan.PlanId);
        json.WriteString("solverVersion"u8, plan.SolverVersion);
        json.WriteString("algorithm"u8, plan.Algorithm);
        json.WriteString("fallback"u8, plan.Fallback);
        WriteOptions(json, plan.Options);
        json.WriteNumber("cost"u8, plan.Cost);
        json.WriteNumber("soloCost"u8, plan.SoloCost);
        json.WriteNumber("timeCost"u8, plan.TimeCost);
        json.WriteNumber("heldSeconds"u8, plan.HeldSeconds);
        json.WriteNumber("holdCost"u8, plan.HoldCost);
        WriteMoneySaved(json, plan.MoneySaved);
        json.WriteOptional("lowerBound"u8, plan.LowerBound);
        json.WriteNumber("solveSeconds"u8, plan.SolveSeconds);
        json.WriteString("stopReason"u8, plan.StopReason);
        json.WriteNumber("workDone"u8, plan.WorkDone);
        json.WriteIds("joinedTrips"u8, plan.JoinedTrips);
    }

    private static void WriteOptions(Utf8JsonWriter json, PlanOptions options)
    {
        json.WriteStartObject("options"u8);
        json.WriteString("preset"u8, options.Preset);
        json.WriteString("algorithm"u8, options.Algorithm);
        json.WriteString("region"u8, options.Region);
        json.WriteNumber("eta"u8, options.Eta);
        json.WriteNumber("leaderEta"u8, options.LeaderEta);
        json.WriteOptional("costPerKm"u8, options.CostPerKm);
        json.WriteNumber("costPerHour"u8, options.CostPerHour);
        json.WriteNumber("costPerHourAtOrigin"u8, options.CostPerHourAtOrigin);
        json.WriteString("driverRules"u8, options.DriverRules);
        json.WriteNumber("minPlatoonSeconds"u8, options.MinPlatoonSeconds);
        json.WriteNumber("minStopSeconds"u8, options.MinStopSeconds);
        json.WriteNumber("timeMargin"u8, options.TimeMargin);
        json.WriteOptional("maxPlatoonSize"u8, options.MaxPlatoonSize);
        json.WriteNumber("maxDelaySeconds"u8, options.MaxDelaySeconds);
        json.WriteOptional("maxDetour"u8, options.MaxDetour);
        json.WriteNumber("maxSnapDistance"u8, options.MaxSnapDistance);
        json.WriteNumber("minSaving"u8, options.MinSaving);
        json.WriteNumber("minNoticeSeconds"u8, options.MinNoticeSeconds);
        json.WriteNumber("maxHoldSeconds"u8, options.MaxHoldSeconds);
        json.WriteNumber("replanAheadSeconds"u8, options.ReplanAheadSeconds);
        json.WriteBoolean("routeOnly"u8, options.RouteOnly);
        json.WriteNumber("seed"u8, options.Seed);
        json.WriteBoolean("bound"u8, options.Bound);
        json.WriteNumber("lanes"u8, options.Lanes);
        json.WriteNumber("effort"u8, options.Effort);
        json.WriteNumber("timeLimitSeconds"u8, options.TimeLimitSeconds);
        json.WriteOptional("threads"u8, options.Threads);
        json.WriteEndObject();
    }

    private static void WriteTrip(Utf8JsonWriter json, PlannedTripDocument trip)
    {
        json.WriteString("tripId"u8, trip.TripId);
        json.WriteString("vehicleId"u8, trip.VehicleId);
        json.WriteString("fleetId"u8, trip.FleetId);
        json.WriteTime("departure"u8, trip.Departure);
        json.WriteTime("arrival"u8, trip.Arrival);
        json.WriteNumber("cost"u8, trip.Cost);
        json.WriteNumber("share"u8, trip.Share);
        json.WriteNumber("soloCost"u8, trip.SoloCost);
        json.WriteNumber("soloSeconds"u8, trip.SoloSeconds);
        json.WriteNumber("soloTimeCost"u8, trip.SoloTimeCost);
        json.WriteNumber("timeCost"u8, trip.TimeCost);
        WriteMoneySaved(json, trip.MoneySaved);
        json.WriteNumber("waitSeconds"u8, trip.WaitSeconds);
        json.WriteString("waitReason"u8, trip.WaitReason);
        json.WriteNumber("heldSeconds"u8, trip.HeldSeconds);
        json.WriteNumber("holdCost"u8, trip.HoldCost);
        json.WriteNumber("detourCost"u8, trip.DetourCost);
        json.WriteNumber("distanceMetres"u8, trip.DistanceMetres);
        json.WriteNumber("followerMetres"u8, trip.FollowerMetres);
        json.WriteOptional("originSnapMetres"u8, trip.OriginSnapMetres);
        json.WriteOptional("destinationSnapMetres"u8, trip.DestinationSnapMetres);
        json.WriteStartArray("waits"u8);
        foreach (WaitDocument wait in trip.Waits)
            WriteWait(json, wait);
        json.WriteEndArray();
        json.WriteNumber("skippedAtStart"u8, trip.SkippedAtStart);
        json.WriteNumber("skippedAtEnd"u8, trip.SkippedAtEnd);
        json.WriteStartArray("delays"u8);
        foreach (DelayDocument delay in trip.Delays)
            WriteDelay(json, delay);
        json.WriteEndArray();
        json.WriteNumber("lateSeconds"u8, trip.LateSeconds);
        json.WriteOptional("marginKept"u8, trip.MarginKept);
        json.WriteStartArray("timeline"u8);
        foreach (TimelineEntryDocument entry in trip.Timeline)
            WriteEntry(json, entry);
        json.WriteEndArray();
        json.WriteIds("nodes"u8, trip.Nodes);
        json.WriteIds("soloNodes"u8, trip.SoloNodes);
    }

    private static void WriteEntry(Utf8JsonWriter json, TimelineEntryDocument entry)
    {
        json.WriteStartObject();
        json.WriteString("activity"u8, entry.Activity);
        json.WriteTime("start"u8, entry.Start);
        json.WriteTime("end"u8, entry.End);
        json.WriteString("node"u8, entry.Node);
        json.WriteString("toNode"u8, entry.ToNode);
        json.WriteString("stopName"u8, entry.StopName);
        json.WriteOptional("lon"u8, entry.Lon);
        json.WriteOptional("lat"u8, entry.Lat);
        json.WriteEndObject();
    }

    private static void WriteDelay(Utf8JsonWriter json, DelayDocument delay)
    {
        json.WriteStartObject();
        json.WriteNumber("routeIndex"u8, delay.RouteIndex);
        json.WriteNumber("seconds"u8, delay.Seconds);
        json.WriteEndObject();
    }

    private static void WriteWait(Utf8JsonWriter json, WaitDocument wait)
    {
        json.WriteStartObject();
        json.WriteNumber("routeIndex"u8, wait.RouteIndex);
        json.WriteNumber("seconds"u8, wait.Seconds);
        json.WriteTime("start"u8, wait.Start);
        json.WriteTime("end"u8, wait.End);
        json.WriteString("reason"u8, wait.Reason);
        json.WriteString("node"u8, wait.Node);
        json.WriteString("stopName"u8, wait.StopName);
        json.WriteOptional("lon"u8, wait.Lon);
        json.WriteOptional("lat"u8, wait.Lat);
        json.WriteEndObject();
    }

    private static void WriteMoneySaved(Utf8JsonWriter json, MoneySaving? money)
    {
        if (money is null)
        {
            json.WriteNull("moneySaved"u8);
            return;
        }

        json.WriteStartObject("moneySaved"u8);
        json.WriteNumber("fuel"u8, money.Fuel);
        json.WriteNumber("time"u8, money.Time);
        json.WriteNumber("net"u8, money.Net);
        json.WriteEndObject();
    }

    private static void WritePlatoon(Utf8JsonWriter json, PlatoonDocument platoon)
    {
        json.WriteString("platoonId"u8, platoon.PlatoonId);
        json.WriteTime("start"u8, platoon.Start);
        json.WriteTime("end"u8, platoon.End);
        json.WriteStartArray("members"u8);
        foreach (PlatoonMemberDocument member in platoon.Members)
        {
            json.WriteStartObject();
            json.WriteString("tripId"u8, member.TripId);
            json.WriteNumber("routeIndex"u8, member.RouteIndex);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteIds("nodes"u8, platoon.Nodes);
    }

    private static void WriteRejection(Utf8JsonWriter json, RejectedTripDocument trip)
    {
        json.WriteString("tripId"u8, trip.TripId);
        json.WriteString("code"u8, trip.Code);
        json.WriteString("message"u8, trip.Message);
    }

    private static void WriteIds(this Utf8JsonWriter json, ReadOnlySpan<byte> name, IReadOnlyList<string>? ids)
    {
        if (ids is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        for (int i = 0; i < ids.Count; i++)
            json.WriteStringValue(ids[i]);
        json.WriteEndArray();
    }

    private static void WriteOptional(this Utf8JsonWriter json, ReadOnlySpan<byte> name, double? number)
    {
        if (number is null)
            json.WriteNull(name);
        else
            json.WriteNumber(name, number.Value);
    }

    private static void WriteTime(this Utf8JsonWriter json, ReadOnlySpan<byte> name, DateTimeOffset? time) =>
        json.WriteString(name, time is { } moment ? UtcText.Of(moment) : null);
}
