using System.Text.Json;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.Rules;

namespace VppWorker.Formats.Networks.GeoJson;

/// <summary>Streams the features of a collection, a list, a sequence of one a line, or a lone feature or geometry.</summary>
internal sealed class GeoJsonFeatures(Stream utf8, Action<JsonElement, Tags> take)
{
    private readonly JsonStream json = new(utf8);
    private readonly Tags tags = [];
    private int count;

    /// <summary>Whether text starts as an object, a sequence or a list of objects does. A table may start with a bracket too.</summary>
    public static bool MayBe(string head) =>
        head is ['{' or '\x1E', ..] || (head is ['[', .. var rest] && rest.TrimStart() is ['{' or ']', ..]);

    public static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement member) ? member : default;

    public void Read()
    {
        try
        {
            while (json.Next(out _) is var token and not JsonTokenType.None)
            {
                if (token == JsonTokenType.StartArray)
                    ReadList();
                else if (token == JsonTokenType.StartObject)
                    ReadObject();
            }
        }
        catch (JsonException error)
        {
            string cause = UserText.Excerpt(error.Message.Split(" LineNumber:")[0]);
            throw new InputException($"line {error.LineNumber + 1}: the JSON is damaged or cut short: {cause}", error);
        }
        catch (InvalidOperationException error)
        {
            throw new InputException($"near feature {count}: a string holds half of a Unicode character.", error);
        }

        if (count == 0)
            throw new InputException("this JSON holds no GeoJSON features.");
    }

    private void ReadList()
    {
        while (json.NextValue() is { } document)
        {
            using (document)
            {
                JsonElement feature = document.RootElement;
                JsonElement geometry = Member(feature, "geometry");
                Take(geometry.ValueKind == JsonValueKind.Object ? geometry : feature, Member(feature, "properties"));
            }
        }
    }

    private void ReadObject()
    {
        var members = new Dictionary<string, JsonElement>(StringComparer.Ordinal);
        while (json.Next(out string? name) == JsonTokenType.PropertyName)
        {
            if (name is "elements" or "arcs")
            {
                string format = name == "arcs" ? "TopoJSON" : "Overpass JSON";
                throw new InputException($"this is {format}; export it as GeoJSON or OpenStreetMap XML.");
            }

            if (name is "features" or "geometries")
            {
                if (json.Next(out _) != JsonTokenType.StartArray)
                    throw new InputException($"\"{name}\" must be a list.");
                ReadList();
                continue;
            }

            using JsonDocument? value = json.NextValue();
            if (value is not null && name is "type" or "geometry" or "properties" or "coordinates")
                members[name] = value.RootElement.Clone();
        }

        if (members.TryGetValue("geometry", out JsonElement geometry))
            Take(geometry, members.GetValueOrDefault("properties"));
        else if (members.ContainsKey("coordinates"))
            Take(JsonSerializer.SerializeToElement(members), default);
    }

    private void Take(JsonElement geometry, JsonElement properties)
    {
        count++;
        tags.Clear();
        AddTags(properties);
        AddTags(Member(properties, "tags"));
        try
        {
            take(geometry, tags);
        }
        catch (InputException error)
        {
            throw new InputException($"feature {count}: {error.Message}", error);
        }
    }

    private void AddTags(JsonElement properties)
    {
        if (properties.ValueKind != JsonValueKind.Object)
            return;
        foreach (JsonProperty property in properties.EnumerateObject())
        {
            // An object has no value that a rule could read, but its name belongs among those that were ignored.
            if (property.Value.ValueKind != JsonValueKind.Object)
                ExportedTags.Add(tags, property.Name, property.Value.ToString());
            else if (!property.NameEquals("tags"))
                tags.TryAdd($"{property.Name}.*", "");
        }
    }
}
