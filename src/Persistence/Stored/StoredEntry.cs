using System.Text.Json.Serialization;
using VppWorker.Solver.Plans;

namespace VppWorker.Persistence.Stored;

/// <summary>An entry of a timeline, in an assignment. As in a plan document, one in which the vehicle stands has no second node.</summary>
internal sealed record StoredEntry(
    [property: JsonPropertyName("activity")] string Activity,
    [property: JsonPropertyName("start")] DateTimeOffset Start,
    [property: JsonPropertyName("end")] DateTimeOffset End,
    [property: JsonPropertyName("node")] string Node,
    [property: JsonPropertyName("toNode")] string? ToNode)
{
    public static StoredEntry Of(TimelineEntry entry) => new(
        StoredNames.Activities.NameOf(entry.Activity),
        entry.Start,
        entry.End,
        entry.From,
        entry.Activity is DriverActivity.Drive or DriverActivity.EmptyRun ? entry.To : null);

    public TimelineEntry ToEntry() => new(StoredNames.Activities.ValueOf(Activity), Start, End, Node, ToNode ?? Node);
}
