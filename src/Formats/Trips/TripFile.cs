using VppWorker.Formats.Files;

namespace VppWorker.Formats.Trips;

/// <summary>Reads a table of trips, or a batch. The format is told by the content.</summary>
internal static class TripFile
{
    /// <exception cref="InputException">The file as a whole cannot be read. A bad row is only rejected.</exception>
    public static TripTable Read(string path, TripReadOptions options, CancellationToken cancellation = default) =>
        InputFile.Read(
            path, FileLimits.TripBytes, options.Sheet, file => Read(new InputText(file, options.Encoding), options), cancellation);

    private static TripTable Read(InputText text, TripReadOptions options) => text.Head switch
    {
        ['{', ..] or ['/', '/' or '*', ..] => TripBatchReader.Read(text, options),
        ['[', .. var rest] when rest.TrimStart() is ['{' or ']', ..] =>
            throw new InputException("this is a JSON list; a batch is an object such as {\"trips\": [...]}."),
        ['<', ..] => throw new InputException("this is XML, not a table of trips or a JSON batch."),
        _ => TripCsvReader.Read(text, options),
    };
}
