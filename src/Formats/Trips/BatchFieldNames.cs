using System.Text;
using System.Text.Json;
using VppWorker.Contracts.Messages;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Trips;

/// <summary>Which of a batch file's fields are read, in any of the spellings that <see cref="FieldNames"/> takes.</summary>
internal static class BatchFieldNames
{
    private const int MostIgnored = 100;

    private static readonly string[] EnvelopeContents = ["message", "data", "data_base64"];

    private static readonly HashSet<string> Known =
    [
        .. new[] { typeof(TripBatch), typeof(TripRequest), typeof(Location), typeof(DriverHours), typeof(TripReport) }
            .Append(typeof(ReplanRequest))
            .SelectMany(type => type.GetProperties())
            .Select(property => property.Name)
            .Concat(EnvelopeContents)
            .Concat(BatchTrips.ColumnNames)
            .Select(HeaderName.Key),
    ];

    /// <summary>Returns the known fields that the batch has.</summary>
    public static FieldTally In(ReadOnlySpan<byte> json, out List<string> ignored)
    {
        var used = new FieldTally();
        ignored = [];
        var reader = new Utf8JsonReader(
            json, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        try
        {
            while (reader.Read())
            {
                if (reader.TokenType != JsonTokenType.PropertyName)
                    continue;

                string name = Encoding.UTF8.GetString(reader.ValueSpan);
                if (Known.Contains(HeaderName.Key(name)))
                {
                    used.Add(name, isUsed: true);
                    continue;
                }

                if (ignored.Count < MostIgnored && !ignored.Contains(name))
                    ignored.Add(name);
                reader.Skip();
            }
        }
        catch (JsonException)
        {
            // The batch reader also takes bodies that it has to mend first. Their fields are listed as far as they could be read.
        }

        return used;
    }
}
