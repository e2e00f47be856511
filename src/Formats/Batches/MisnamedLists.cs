using System.Text.Json;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Batches;

/// <summary>
/// Finds trips, cancellations or reports under a wrong name, such as <c>trip</c> or <c>cancellations</c>. Unknown fields are ignored, so
/// their sender would otherwise wait for ever. A field that only says something about the batch, such as <c>tripCount</c>, is left alone.
/// </summary>
internal static class MisnamedLists
{
    /// <summary>The first unknown field that seems to stand for a list which the batch lacks, and what to tell its sender.</summary>
    /// <param name="unknown">The batch's unknown fields.</param>
    /// <param name="trips">Its field <c>trips</c>.</param>
    /// <param name="cancel">Its field <c>cancel</c>.</param>
    /// <param name="hasNoList">True if it has not even an empty list of ours, so that any other list of objects or ids is suspect.</param>
    public static (string Field, string Message)? Find(
        IEnumerable<(string Name, JsonElement Value)> unknown, JsonElement trips, JsonElement cancel, bool hasNoList)
    {
        foreach ((string name, JsonElement value) in unknown)
        {
            if (!HasEntries(trips) && StandsFor("trips", "trip", name, value))
                return (name, $"The field \"{name}\" is not known, so nothing in it was planned. List trips as \"trips\": [...].");
            if (!HasEntries(cancel) && StandsFor("cancel", "cancellation", name, value))
                return (name, $"The field \"{name}\" is not known, so nothing in it was cancelled. List the ids as \"cancel\": [...].");
            if (StandsFor("reports", "report", name, value) && HoldsObject(value))
                return (name, $"The field \"{name}\" is not known, so nothing in it was heard. List reports as \"reports\": [...].");
            if (hasNoList && HasEntries(value) && value[0].ValueKind != JsonValueKind.Array)
                return (name, $"The field \"{name}\" is not known, and the batch has neither \"trips\" nor \"cancel\".");
        }

        return null;
    }

    private static bool StandsFor(string list, string oneEntry, string name, JsonElement value)
    {
        string key = HeaderName.Key(name);
        if (value.ValueKind != JsonValueKind.Array)
            return key == oneEntry;

        bool sharesStem = key.StartsWith(list.TrimEnd('s'), StringComparison.Ordinal) || key.EndsWith(list, StringComparison.Ordinal);
        bool isSlip = FieldNames.IsSlipFor(name, list, edits: 1) || key.Order().SequenceEqual(list.Order());
        return HasEntries(value) && (sharesStem || isSlip);
    }

    private static bool HoldsObject(JsonElement value) => (HasEntries(value) ? value[0] : value).ValueKind == JsonValueKind.Object;

    private static bool HasEntries(JsonElement value) => value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 0;
}
