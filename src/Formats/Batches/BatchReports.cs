using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;

namespace VppWorker.Formats.Batches;

/// <summary>Reads the <c>reports</c> list of one batch. A bad entry is rejected and the rest go on.</summary>
internal sealed class BatchReports(JsonFields fields)
{
    private static readonly FieldNames ReportFields = new("tripId", "node", "lon", "lat", "at");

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
            TripReport report = ReadReport(entry, index);
            if (fields.TakeFault() is { } fault)
                rejected.Add(new RejectedTripDocument(report.TripId, RejectionCodes.Invalid, $"reports[{index}]: {fault}"));
            else
                reports.Add(report);
        }

        return reports;
    }

    /// <summary>A report without a usable id is named by its place in the list.</summary>
    private TripReport ReadReport(JsonElement entry, int index)
    {
        var values = new JsonElement[ReportFields.Count];
        if (entry.ValueKind == JsonValueKind.Object)
            ReportFields.Pick(entry, values);
        else
            fields.Fail($"A report must be an object, not {JsonFields.Shown(entry)}.");

        var report = new TripReport
        {
            TripId = fields.RequiredId(values[0], "tripId") ?? $"reports[{index}]",
            Node = fields.OptionalId(values[1], "node"),
            At = fields.RequiredTime(values[4], "at"),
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
}
