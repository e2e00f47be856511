using System.Text.Json;
using System.Text.Json.Nodes;

namespace VppWorker.Integration.Tests.Pins;

/// <summary>What a reader of a release's JSON relies on: every field is still there, with its value. New fields may be added.</summary>
internal static class JsonPromise
{
    /// <param name="recorded">What the release wrote.</param>
    /// <param name="current">What is written now.</param>
    /// <param name="mayChange">Fields whose values, at any depth, need only be of the same JSON type.</param>
    public static void AssertKept(JsonNode? recorded, JsonNode? current, params string[] mayChange)
    {
        string[] breaks = [.. Breaks(recorded, current, "$", mayChange, comparesValues: true)];
        Assert.True(breaks.Length == 0, $"{string.Join('\n', breaks)}\nin {current?.ToJsonString()}");
    }

    /// <summary>Each field that has a value in any recorded document has one, of the same JSON type, in some current document.</summary>
    public static void AssertFieldsKept(IEnumerable<JsonNode> recorded, IEnumerable<JsonNode> current) =>
        Assert.Empty(recorded.SelectMany(FieldsOf).Except(current.SelectMany(FieldsOf)));

    /// <summary>A copy that lacks the named fields, at any depth.</summary>
    public static JsonNode? Without(this JsonNode? node, IReadOnlyList<string> names) => node switch
    {
        JsonObject fields => new JsonObject(fields
            .Where(field => !names.Contains(field.Key))
            .Select(field => KeyValuePair.Create(field.Key, field.Value.Without(names)))),
        JsonArray items => new JsonArray([.. items.Select(item => item.Without(names))]),
        _ => node?.DeepClone(),
    };

    /// <summary>As in <c>platoon.assignment.waits[].seconds: Number</c>.</summary>
    private static IEnumerable<string> FieldsOf(JsonNode document) => FieldsOf(document, (string?)document["type"] ?? "plan");

    private static IEnumerable<string> FieldsOf(JsonNode? node, string path) => node switch
    {
        null => [],
        JsonObject fields => fields.SelectMany(field => FieldsOf(field.Value, $"{path}.{field.Key}")),
        JsonArray items => items.SelectMany(item => FieldsOf(item, $"{path}[]")),
        _ when node.GetValueKind() is JsonValueKind.True or JsonValueKind.False => [$"{path}: Boolean"],
        _ => [$"{path}: {node.GetValueKind()}"],
    };

    private static IEnumerable<string> Breaks(JsonNode? recorded, JsonNode? current, string path, string[] mayChange, bool comparesValues)
    {
        switch (recorded, current)
        {
            case (JsonObject fields, JsonObject currentFields):
                return fields.SelectMany(field => currentFields.TryGetPropertyValue(field.Key, out JsonNode? value)
                    ? Breaks(field.Value, value, $"{path}.{field.Key}", mayChange, comparesValues && !mayChange.Contains(field.Key))
                    : [$"{path}.{field.Key} is gone"]);
            case (JsonArray items, JsonArray currentItems) when items.Count == currentItems.Count:
                return items.SelectMany((item, index) => Breaks(item, currentItems[index], $"{path}[{index}]", mayChange, comparesValues));
            case (null, null):
                return [];
            case (JsonValue value, JsonValue currentValue) when AreAlike(value, currentValue, comparesValues):
                return [];
            default:
                return [$"{path} was {recorded?.ToJsonString() ?? "null"} and is {current?.ToJsonString() ?? "null"}"];
        }
    }

    private static bool AreAlike(JsonValue recorded, JsonValue current, bool comparesValues)
    {
        if (recorded.GetValueKind() != current.GetValueKind())
            return false;
        if (!comparesValues)
            return true;

        // A sum may differ in its last digits with the order in which the database reads the rows.
        return recorded.GetValueKind() == JsonValueKind.Number
            ? Math.Abs((double)recorded - (double)current) < 1e-7
            : JsonNode.DeepEquals(recorded, current);
    }
}
