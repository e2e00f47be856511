using System.Text.Json;

namespace VppWorker.Formats.Networks.Rules;

/// <summary>
/// Overture Maps' lists of rules, as OpenStreetMap tags. Each rule says when it holds, and the last that holds counts. A ban on a part
/// of a segment closes all of it, and one for certain hours becomes a conditional tag.
/// </summary>
internal static class OvertureRules
{
    private const string AccessKey = "access_restrictions";
    private const string SpeedKey = "speed_limits";

    private static readonly string[] Headings = ["forward", "backward"];

    public static IReadOnlyList<string> Keys { get; } = [AccessKey, SpeedKey];

    /// <summary>Adds the tags, and returns the keys whose rules could be read.</summary>
    public static List<string> Apply(Tags tags, Vehicle vehicle)
    {
        List<string> read = [];
        foreach (string key in Keys)
        {
            if (tags.Get(key) is not ['[', ..] text || Parse(text) is not { } rules)
                continue;
            read.Add(key);
            foreach (string heading in Headings)
            {
                ILookup<bool, JsonElement> byTimed = rules.EnumerateArray()
                    .Where(rule => Applies(Member(rule, "when"), heading, vehicle)).ToLookup(IsForCertainHours);
                JsonElement[] applying = [.. byTimed[false]];
                foreach (JsonElement ban in byTimed[true].Where(rule => Member(rule, "access_type").ToString() == "denied"))
                    tags[$"access:{heading}:conditional"] = $"no @ ({Member(Member(ban, "when"), "during")})";
                if (key == AccessKey)
                    tags[$"access:{heading}"] = AccessBy(applying);
                else if (applying.Select(SpeedOf).OfType<string>().ToArray() is [_, ..] limits)
                    tags[$"maxspeed:{heading}"] = string.Join(';', limits);
            }
        }

        return read;
    }

    private static JsonElement? Parse(string text)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(text);
            return document.RootElement.Clone();
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static bool IsForCertainHours(JsonElement rule) =>
        Member(Member(rule, "when"), "during").ToString() is { Length: > 0 } times && !OpeningHours.CoverTheWeek(times);

    private static string AccessBy(JsonElement[] rules)
    {
        string access = "yes";
        foreach (JsonElement rule in rules)
        {
            string[] purposes = Words(Member(Member(rule, "when"), "using"));
            bool isDenied = Member(rule, "access_type").ToString() == "denied";
            bool isForPart = Member(rule, "between").ValueKind == JsonValueKind.Array;
            if (purposes.Length == 0 && (isDenied || !isForPart))
                access = isDenied ? "no" : "yes";
            else if (!isDenied && purposes.Any(purpose => purpose is "at_destination" or "to_deliver" or "as_customer"))
                access = "destination";
        }

        return access;
    }

    private static string? SpeedOf(JsonElement rule) => Member(rule, "max_speed") is { ValueKind: JsonValueKind.Object } speed
        ? $"{Member(speed, "value")} {Member(speed, "unit")}"
        : null;

    private static bool Applies(JsonElement when, string heading, Vehicle vehicle)
    {
        if (Words(Member(when, "recognized")).Length > 0)
            return false;
        if (Member(when, "heading").ToString() is { Length: > 0 } only && only != heading)
            return false;

        string[] modes = Words(Member(when, "mode"));
        bool isMeant = modes.Length == 0 || modes.Any(mode => mode switch
        {
            "vehicle" or "motor_vehicle" => true,
            "car" => !vehicle.IsTruck,
            "truck" => vehicle.IsTruck,
            "hgv" => vehicle.IsHeavy,
            _ => false,
        });
        return isMeant && Items(Member(when, "vehicle")).All(measure => Holds(measure, vehicle));
    }

    private static bool Holds(JsonElement measure, Vehicle vehicle)
    {
        string? comparison = Member(measure, "comparison").ToString() switch
        {
            "greater_than" => ">",
            "greater_than_equal" => ">=",
            "less_than" => "<",
            "less_than_equal" => "<=",
            _ => null,
        };
        string condition = $"{Member(measure, "dimension")}{comparison}{Member(measure, "value")} {Member(measure, "unit")}";
        return comparison is not null && Conditions.ValueFor($"yes @ ({condition})", vehicle, isLocal: false) is not null;
    }

    private static JsonElement Member(JsonElement parent, string name) => GeoJson.GeoJsonFeatures.Member(parent, name);

    private static JsonElement[] Items(JsonElement list) => list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : [];

    private static string[] Words(JsonElement list) => Array.ConvertAll(Items(list), word => word.ToString());
}
