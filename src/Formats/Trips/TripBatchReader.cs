using VppWorker.Formats.Batches;
using VppWorker.Formats.Files;

namespace VppWorker.Formats.Trips;

/// <summary>Reads a batch from a file, where times may also be written as in a table.</summary>
internal static class TripBatchReader
{
    public static TripTable Read(InputText text, TripReadOptions options)
    {
        using var body = new MemoryStream();
        using (Stream content = text.OpenUtf8())
            content.CopyTo(body);

        var times = new TimeReader(options);
        ReadOnlyMemory<byte> json = body.GetBuffer().AsMemory(0, (int)body.Length);
        BatchReading reading = BatchReader.Read(json, new BatchReadOptions
        {
            IsFile = true,
            ReadOtherTime = value => times.Read(value, isDeadline: true, out DateTimeOffset time) is { } fault
                ? throw new FormatException($"it {fault}.")
                : time,
        });
        if (reading is not ReadBatch(var batch, var rejected))
            throw new InputException(((BatchRefusal)reading).Message);
        if (batch.Trips.Count + rejected.Count > FileLimits.Trips)
            throw new InputException($"the file is over the limit of {UserText.Count(FileLimits.Trips, "trip")}; split it.");
        if (batch.Trips.Count + rejected.Count + batch.Cancel.Count + (batch.Reports?.Count ?? 0) == 0)
            throw new InputException("there are no trips; a batch lists them as {\"trips\": [...]}.");

        List<string> notices = [.. times.Notices()];
        FieldTally fields = BatchFieldNames.In(json.Span, out List<string> ignored);
        if (ignored.Count > 0)
            notices.Add($"ignored the fields {UserText.QuoteSome(ignored)}.");
        notices.AddRange(text.Notices("the trip file", "--encoding"));
        return new TripTable([.. batch.Trips.Select(TripMapping.ToTrip)], rejected, notices)
        {
            Batch = batch,
            Fields = fields,
            HasDepartures = batch.Trips.Any(trip => trip.EarliestDeparture is not null),
            HasTimes = !options.IgnoreTimes && batch.Trips.Any(trip => (trip.EarliestDeparture ?? trip.LatestArrival) is not null),
        };
    }
}
