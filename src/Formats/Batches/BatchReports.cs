using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Solver.Admission;

namespace VppWorker.Formats.Batches;

/// <summary>Reads the <c>reports</c> list of one batch. A bad entry is rejected and the rest go on.</summary>
internal sealed class BatchReports(JsonFields fields)
{
    private static readonly FieldNames ReportFields = new("tripId", "node", "lon", "lat", "at", "vehicleId", "activity", "driver");
    private static readonly string[] Activities = ["driving", "work", "rest"];

    private readonly List<RejectedTripDocument> rejected = [];

    public IReadOnlyList<RejectedTripDocument> Rejected => rejected;

    /// <summary>Null if the batch has no such list.</summary>
    public List<TripReport>? Read(JsonElement list)
    {
        if (JsonFields.IsAbsent(list))
            return null;

        List<TripReport> reports = [];
        foreach ((int index, JsonElement entry) in list.EnumerateArray().Index())
        {
            TripReport report = ReadReport(entry);
            if (fields.TakeFault() is not { } fault)
            {
                reports.Add(report);
                continue;
            }

            // A report without a usable id is named by its place in the list.
            string name = report.TripId.Length > 0 ? report.TripId : report.VehicleId ?? $"reports[{index}]";
            rejected.Add(new RejectedTripDocument(name, RejectionCodes.Invalid, $"reports[{index}]: {fault}"));
        }

        return reports;
    }

    private TripReport ReadReport(JsonElement entry)
    {
        var values = new JsonElement[ReportFields.Count];
        bool hasUnknownFields = entry.ValueKind == JsonValueKind.Object && ReportFields.Pick(entry, values);
        if (entry.ValueKind != JsonValueKind.Object)
            fields.Fail($"A report must be an object, not {JsonFields.Shown(entry)}.");

        string? tripId = fields.OptionalId(values[0], "tripId");
        string? vehicleId = fields.OptionalId(values[5], "vehicleId");
        if (hasUnknownFields)
            RefuseSlips(entry, isNamed: (tripId ?? vehicleId) is not null, activity: values[6], driver: values[7]);
        if ((tripId ?? vehicleId) is null)
            fields.Fail("tripId is missing. Give it, or vehicleId.");

        var report = new TripReport
        {
            TripId = tripId ?? "",
            VehicleId = vehicleId,
            Node = fields.OptionalId(values[1], "node"),
            At = fields.RequiredTime(values[4], "at"),
            Activity = ReadActivity(values[6]),
            Driver = ReadDriver(values[7], hasUnknownFields ? entry : null),
        };
        if (report.Node is not null)
            return report;

        report = report with { Lon = fields.Degrees(values[2], "report", "lon"), Lat = fields.Degrees(values[3], "report", "lat") };
        if (report is not { Lon: { } lon, Lat: { } lat })
            fields.Fail("""The place is missing. Write it as "node": "4", or as "lon": 9.99, "lat": 53.55.""");
        else if (Math.Abs(lon) > 180 || Math.Abs(lat) > 90)
            fields.Fail($"lon {JsonFields.Shown(values[2])}, lat {JsonFields.Shown(values[3])} is no place on Earth. Are they swapped?");
        return report;
    }

    /// <summary>A report that lacks a field is taken all the same, so a misspelt one would leave a driver's hours to a guess.</summary>
    private void RefuseSlips(JsonElement report, bool isNamed, JsonElement activity, JsonElement driver)
    {
        foreach ((string name, JsonElement value) in ReportFields.Others(report))
        {
            if (!isNamed)
            {
                RefuseSlip(name, "tripId");
                RefuseSlip(name, "vehicleId");
            }

            // Such fields as activityId and driverId are the client's own, and are known by their values.
            if (JsonFields.IsAbsent(activity) && ActivityIn(value) is not null)
                RefuseSlip(name, "activity");
            if (JsonFields.IsAbsent(driver) && value.ValueKind == JsonValueKind.Object)
                RefuseSlip(name, "driver");
        }
    }

    private void RefuseSlip(string name, string field)
    {
        if (FieldNames.IsSlipFor(name, field, edits: 2) || FieldNames.IsSlipFor($"{name}Seconds", field, edits: 2))
            fields.Fail($"The field \"{name}\" is not known. Write it as {field}.");
    }

    private string? ReadActivity(JsonElement value)
    {
        string? activity = ActivityIn(value);
        if (activity is null && !JsonFields.IsBlank(value))
            fields.Fail($"activity must be driving, work or rest, not {JsonFields.Shown(value)}.");
        return activity;
    }

    private static string? ActivityIn(JsonElement value)
    {
        string? text = value.ValueKind == JsonValueKind.String ? JsonFields.Text(value)?.Trim() : null;
        return Array.Find(Activities, activity => activity.Equals(text, StringComparison.OrdinalIgnoreCase));
    }

    private DriverHours? ReadDriver(JsonElement driver, JsonElement? columns)
    {
        foreach ((string name, _) in driver.ValueKind == JsonValueKind.Object ? BatchDriver.Fields.Others(driver) : [])
        {
            foreach (string field in BatchDriver.Fields.Names)
                RefuseSlip(name, field);
        }

        DriverHours? hours = BatchDriver.Read(fields, driver, columns, readsAllowances: true);
        if (hours?.ToState() is { } state && TripFaults.OfDriver(state) is { } contradiction)
            fields.Fail(contradiction.Message);
        return hours;
    }
}
